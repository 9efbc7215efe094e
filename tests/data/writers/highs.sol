Model status
Optimal

# Primal solution values
Feasible
Objective 835
Objective_bound 835
MIP_rel_gap 0
# Columns 9
surge_0 0.5
surge_1 0
ship_0 29
ship_1 8
open 1
size 37
shift -4
buy 0
trucks 0
# Rows 7
pull 0.25
supply 0
north 20
south 12
haul 0
room -23
budget 0.5

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None

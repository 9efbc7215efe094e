* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME unknown
OBJSENSE
 MAX
ROWS
 N  profit
 L  c_u_pull_
 L  c_u_supply_
 G  c_l_north_
 E  c_e_south_
 L  c_u_haul_
 L  c_u_room_
 G  r_l_budget_
 L  r_u_budget_
 E  c_e_ONE_VAR_CONSTANT
COLUMNS
     open profit -40
     open c_u_pull_ -0.25
     open c_u_room_ -60
     size profit -2
     size c_u_supply_ -1
     size c_u_room_ 1
     shift profit -0.5
     shift c_l_north_ 1
     shift c_e_south_ -1
     surge(0) c_u_pull_ 1
     surge(0) c_l_north_ -10
     surge(0) r_l_budget_ 1
     surge(0) r_u_budget_ 1
     surge(1) c_u_pull_ 1
     surge(1) c_e_south_ -16
     surge(1) r_l_budget_ 2
     surge(1) r_u_budget_ 2
     ship(0_1) profit -1
     ship(0_1) c_u_supply_ 1
     ship(0_1) c_l_north_ 1
     ship(1_1) profit -3
     ship(1_1) c_u_supply_ 1
     ship(1_1) c_e_south_ 1
     buy profit -9
     buy c_u_supply_ -1
     buy c_u_haul_ 1
     trucks profit -4
     trucks c_u_haul_ -5
     ONE_VAR_CONSTANT profit 1000
     ONE_VAR_CONSTANT c_e_ONE_VAR_CONSTANT 1
RHS
     RHS c_u_pull_ 1.25
     RHS c_u_supply_ 0
     RHS c_l_north_ 20
     RHS c_e_south_ 12
     RHS c_u_haul_ 0
     RHS c_u_room_ 0
     RHS r_l_budget_ 0.5
     RHS r_u_budget_ 2
     RHS c_e_ONE_VAR_CONSTANT 1
BOUNDS
 BV BOUND open
 LO BOUND size 0
 UP BOUND size 60
 LO BOUND shift -4
 UP BOUND shift 6
 LO BOUND surge(0) 0
 UP BOUND surge(0) 1
 LO BOUND surge(1) 0
 UP BOUND surge(1) 1
 LO BOUND ship(0_1) 0
 LO BOUND ship(1_1) 0
 LO BOUND buy 0
 LI BOUND trucks 0
 UI BOUND trucks 20
ENDATA

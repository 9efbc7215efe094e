# Objective value = 835
open 1
size 37
surge[0] 0.5
surge[1] 0
ship[0,1] 29
ship[1,1] 8
shift -4
trucks 0
buy 0
Rgbudget 1.5

\* Source Pyomo model name=unknown *\

max 
profit:
+1000 ONE_VAR_CONSTANT
-40 open
-2 size
-0.5 shift
-1 ship(0_1)
-3 ship(1_1)
-9 buy
-4 trucks
+ [
-6 trucks * surge(0)
] / 2

s.t.

c_u_pull_:
+1 surge(1)
+ [
+1 open * surge(0)
]
<= 1.25

c_u_supply_:
-1 size
+1 ship(0_1)
+1 ship(1_1)
-1 buy
<= 0

c_l_north_:
+1 shift
+1 ship(0_1)
-10 surge(0)
>= 20

c_e_south_:
-1 shift
+1 ship(1_1)
-16 surge(1)
= 12

c_u_haul_:
+1 buy
-5 trucks
<= 0

c_u_room_:
-60 open
+1 size
<= 0

r_l_budget_:
+1 surge(0)
+2 surge(1)
>= 0.5

r_u_budget_:
+1 surge(0)
+2 surge(1)
<= 2

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0 <= open <= 1
   0 <= size <= 60
   -4 <= shift <= 6
   0 <= ship(0_1) <= +inf
   0 <= ship(1_1) <= +inf
   0 <= buy <= +inf
   0 <= trucks <= 20
   0 <= surge(0) <= 1
   0 <= surge(1) <= 1
general
  trucks
binary
  open
end

\ENCODING=ISO-8859-1
\Problem name: 

Maximize
 obj1: - 40 open - 2 size - 0.5 shift - ship_0 - 3 ship_1 - 9 buy - 4 trucks
       + 1000
Subject To
 supply: - size + ship_0 + ship_1 - buy <= 0
 north:  shift - 10 surge_0 + ship_0 >= 20
 south:  - shift - 16 surge_1 + ship_1  = 12
 haul:   buy - 5 trucks <= 0
 budget: surge_0 + 2 surge_1 - Rgbudget  = 0.5
 pull:   - 0.25 open + surge_0 + surge_1 <= 1.25
 room:   - 60 open + size <= 0
Bounds
 0 <= open <= 1
 0 <= size <= 60
-4 <= shift <= 6
 0 <= surge_0 <= 1
 0 <= surge_1 <= 1
 0 <= trucks <= 20
 0 <= Rgbudget <= 1.5
Binaries
 open 
Generals
 trucks 
End

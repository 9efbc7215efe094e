\ SCIP STATISTICS
\   Problem name     : plant
\   Variables        : 10 (1 binary, 1 integer, 0 implicit integer, 8 continuous)
\   Constraints      : 8
Maximize
 Obj: -40 open -4 trucks -1 ship_0 -3 ship_1 -2 size -0.5 shift -9 buy +1000
Subject to
 pull: +1 surge_1 +1 surge_0 -0.25 open <= +1.25
 supply: +1 ship_0 +1 ship_1 -1 size -1 buy <= +0
 north: +1 ship_0 -10 surge_0 +1 shift >= +20
 south: +1 ship_1 -16 surge_1 -1 shift = +12
 haul: +1 buy -5 trucks <= +0
 budget_lhs: +1 surge_0 +2 surge_1 >= +0.5
 budget_rhs: +1 surge_0 +2 surge_1 <= +2
 room: open = 0 ->  +1 size <= +0
Bounds
 0 <= open <= 1
 0 <= trucks <= 20
 0 <= surge_0 <= 1
 0 <= size <= 60
 -4 <= shift <= 6
 0 <= surge_1 <= 1
Binaries
 open
Generals
 trucks
End

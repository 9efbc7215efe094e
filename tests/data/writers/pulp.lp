\* plant *\
Maximize
OBJ: - 9 buy - 40 open - 0.5 shift - ship_(0,_1) - 3 ship_(1,_1) - 2 size
 - 4 trucks
Subject To
budget_high: surge_0 + 2 surge_1 <= 2
budget_low: surge_0 + 2 surge_1 >= 0.5
haul: buy - 5 trucks <= 0
north: shift + ship_(0,_1) - 10 surge_0 >= 20
pull: - 0.25 open + surge_0 + surge_1 <= 1.25
room: - 60 open + size <= 0
south: - shift + ship_(1,_1) - 16 surge_1 = 12
supply: - buy + ship_(0,_1) + ship_(1,_1) - size <= 0
Bounds
 -4 <= shift <= 6
 size <= 60
 surge_0 <= 1
 surge_1 <= 1
 0 <= trucks <= 20
Generals
trucks
Binaries
open
End

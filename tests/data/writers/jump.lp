maximize
obj: 1000 - 40 open - 2 size - 0.5 shift - 1 ship_0,1_ - 3 ship_1,1_ - 9 buy - 4 trucks
subject to
pull: -0.25 open + 1 surge_0_ + 1 surge_1_ <= 1.25
supply: -1 size + 1 ship_0,1_ + 1 ship_1,1_ - 1 buy <= 0
haul: 1 buy - 5 trucks <= 0
north: 1 shift - 10 surge_0_ + 1 ship_0,1_ >= 20
south: -1 shift - 16 surge_1_ + 1 ship_1,1_ = 12
budget: 0.5 <= 1 surge_0_ + 2 surge_1_ <= 2
room:  open = 0 -> 1 size <= 0
Bounds
-infinity <= size <= 60
size >= 0
-4 <= shift <= 6
0 <= surge_0_ <= 1
0 <= surge_1_ <= 1
0 <= trucks <= 20
ship_0,1_ >= 0
ship_1,1_ >= 0
buy >= 0
General
trucks
Binary
open
End

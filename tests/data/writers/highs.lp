\ File written by HiGHS .lp file handler
max
 obj: -1 ship_0 -3 ship_1 -40 open -2 size -0.5 shift -9 buy -4 trucks  +1000
st
 pull: +1 surge_0 +1 surge_1 -0.25 open <= +1.25
 supply: +1 ship_0 +1 ship_1 -1 size -1 buy <= +0
 north: -10 surge_0 +1 ship_0 +1 shift >= +20
 south: -16 surge_1 +1 ship_1 -1 shift = +12
 haul: +1 buy -5 trucks <= +0
 room: -60 open +1 size <= +0
 budgetlo: +1 surge_0 +2 surge_1 >= +0.5
 budgetup: +1 surge_0 +2 surge_1 <= +2
bounds
 surge_0 <= 1
 surge_1 <= 1
 open <= 1
 size <= 60
 -4 <= shift <= 6
 trucks <= 20
bin
 open
gen
 trucks
semi
end

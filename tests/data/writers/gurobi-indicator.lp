\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  - 40 open - 2 size - ship[0,1] - 3 ship[1,1] - 0.5 shift - 4 trucks
   - 9 buy + 1000 Constant
Subject To
 pull: - 0.25 open + surge[0] + surge[1] <= 1.25
 supply: - size + ship[0,1] + ship[1,1] - buy <= 0
 north: - 10 surge[0] + ship[0,1] + shift >= 20
 south: - 16 surge[1] + ship[1,1] - shift = 12
 haul: - 5 trucks + buy <= 0
 budget: surge[0] + 2 surge[1] + Rgbudget = 2
 room: open = 0 -> size <= 0
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 size <= 60
 surge[0] <= 1
 surge[1] <= 1
 -4 <= shift <= 6
 trucks <= 20
 Rgbudget <= 1.5
 Constant = 1
Binaries
 open
Generals
 trucks
End

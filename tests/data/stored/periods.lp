\ @uncertain demand_*
\ @recourse order_* held_*
\ @period 0 order_1
\ @period 1 demand_1 held_1 order_2
\ @period 2 demand_2 held_2
Minimize
 cost: order_1 + order_2 + held_1 + held_2
Subject To
 stock_1: held_1 - order_1 + demand_1 = 0
 stock_2: held_2 - held_1 - order_2 + demand_2 = 0
Bounds
 1 <= demand_1 <= 3
 1 <= demand_2 <= 3
Generals
 demand_1 demand_2
End

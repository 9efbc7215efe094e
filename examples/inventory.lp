\ A shop orders at the start of each of three months, before it knows that month's demand. What is left over costs
\ 1 a month to hold, and what is missing costs 8 a month until it is delivered.
\
\ @uncertain demand_*
\ @recourse order_* held_* short_*
\ @period 0 order_1
\ @period 1 demand_1 held_1 short_1 order_2
\ @period 2 demand_2 held_2 short_2 order_3
\ @period 3 demand_3 held_3 short_3
Minimize
 cost: 2 order_1 + 2 order_2 + 2 order_3 + held_1 + held_2 + held_3 + 8 short_1 + 8 short_2 + 8 short_3
Subject To
 stock_1: held_1 - short_1 - order_1 + demand_1 = 0
 stock_2: held_2 - short_2 - held_1 + short_1 - order_2 + demand_2 = 0
 stock_3: held_3 - short_3 - held_2 + short_2 - order_3 + demand_3 = 0
Bounds
 10 <= demand_1 <= 30
 20 <= demand_2 <= 50
 10 <= demand_3 <= 40
End

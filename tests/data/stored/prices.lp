\ Two markets with uncertain prices, and two demands that have a budget of their own.
\ @uncertain p q d e
\ @recourse a b c
Minimize
 cost: 1.5 x + 1.5 z + a + b + c + [ 8 p * a + 4 q * b + 6 p * c ] / 2
Subject To
 prices: p + q <= 1
 demands: d + e <= 4
 east: x + a + b - d >= 0
 west: z + c - e >= 0
Bounds
 d <= 3
 e <= 3
End

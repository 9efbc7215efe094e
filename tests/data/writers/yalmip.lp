Minimize
 obj:  40 x1 + 2 x2 + 0.5 x3 + 1 x6 + 3 x7 + 9 x8 + 4 x9 

Subject To
 c1: 0.25 x1 -1 x4 -1 x5  >= -1.25
 c2: 1 x2 -1 x6 -1 x7 + 1 x8  >= -0
 c3: 1 x3 -10 x4 + 1 x6  >= 20
 c4: -1 x8 + 5 x9  >= -0
 c5: 60 x1 -1 x2  >= -0
 c6: 1 x4 + 2 x5  >= 0.5
 c7: -1 x4 -2 x5  >= -2
 c8: 1 x10 -1 x2  >= -0
 eq1: 1 x3 + 16 x5 -1 x7 = -12

Bounds
 x10 free
0 <= x1 <= 1 
0 <= x2 <= 60 
-4 <= x3 <= 6 
0 <= x4 <= 1 
0 <= x5 <= 1 
0 <= x9 <= 20 

Binary
 x1

Integer
 x9

End
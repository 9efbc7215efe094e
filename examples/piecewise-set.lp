\ The paper's piecewise-linear set. A shop chooses how much to advertise. Demand then lies between two curves that bend
\ at 0, 4, 8 and 12. The weights on those points, and the segment that they lie on, follow from the decision alone.
\
\ @uncertain demand low high weight_* segment_*
\ @determined low high weight_* segment_*
\ @recourse sell dump
\ @set at_advert
Maximize
 profit: 9 sell - 4 stock - 2 dump - 11 advert
Subject To
 at_advert:  4 weight_1 + 8 weight_2 + 12 weight_3 - advert = 0
 low_curve:  10 weight_0 + 14 weight_1 + 34 weight_2 + 38 weight_3 - low = 0
 high_curve: 16 weight_0 + 30 weight_1 + 42 weight_2 + 70 weight_3 - high = 0
 weights:    weight_0 + weight_1 + weight_2 + weight_3 = 1
 segments:   segment_1 + segment_2 + segment_3 = 1
 on_0:       weight_0 - segment_1 <= 0
 on_1:       weight_1 - segment_1 - segment_2 <= 0
 on_2:       weight_2 - segment_2 - segment_3 <= 0
 on_3:       weight_3 - segment_3 <= 0
 above:      demand - low >= 0
 below:      demand - high <= 0
 \ All that is stocked is sold or dumped, and at most 5 customers may be turned away.
 clear:      sell + dump - stock = 0
 market:     sell - demand <= 0
 service:    sell - demand >= -5
Bounds
 advert <= 12
Binaries
 segment_1 segment_2 segment_3
End

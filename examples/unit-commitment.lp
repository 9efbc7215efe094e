\ Three hours of a small power system. Coal must be committed the day before.
\ Two gas turbines start within minutes, once the wind is known: that is integer recourse.
\ Load must be met exactly. Wind may be spilt, and falls short of its forecast by a limited total.

\ @uncertain lull_*
\ @recourse coal_* gas?_* run?_* wind_*

Minimize
 cost: 400 commit_1 + 400 commit_2 + 400 commit_3 + 20 coal_1 + 20 coal_2 + 20 coal_3
   + 150 runA_1 + 150 runA_2 + 150 runA_3 + 35 gasA_1 + 35 gasA_2 + 35 gasA_3
   +  90 runB_1 +  90 runB_2 +  90 runB_3 + 50 gasB_1 + 50 gasB_2 + 50 gasB_3

Subject To
 \ Once on, the coal unit stays on for two hours.
 stay_1: commit_2 - commit_1 >= 0
 stay_2: commit_3 - commit_2 + commit_1 >= 0

 \ The set: the three lulls, in MW, add up to no more than this.
 weather: lull_1 + lull_2 + lull_3 <= 45

 load_1: coal_1 + gasA_1 + gasB_1 + wind_1 = 70
 load_2: coal_2 + gasA_2 + gasB_2 + wind_2 = 130
 load_3: coal_3 + gasA_3 + gasB_3 + wind_3 = 110
 blow_1: wind_1 + lull_1 <= 60
 blow_2: wind_2 + lull_2 <= 40
 blow_3: wind_3 + lull_3 <= 50

 \ Each unit runs between its least and its most, or not at all.
 coal_least_1: coal_1 - 40 commit_1 >= 0
 coal_least_2: coal_2 - 40 commit_2 >= 0
 coal_least_3: coal_3 - 40 commit_3 >= 0
 coal_most_1: coal_1 - 90 commit_1 <= 0
 coal_most_2: coal_2 - 90 commit_2 <= 0
 coal_most_3: coal_3 - 90 commit_3 <= 0
 gasA_least_1: gasA_1 - 10 runA_1 >= 0
 gasA_least_2: gasA_2 - 10 runA_2 >= 0
 gasA_least_3: gasA_3 - 10 runA_3 >= 0
 gasA_most_1: gasA_1 - 30 runA_1 <= 0
 gasA_most_2: gasA_2 - 30 runA_2 <= 0
 gasA_most_3: gasA_3 - 30 runA_3 <= 0
 gasB_least_1: gasB_1 - 5 runB_1 >= 0
 gasB_least_2: gasB_2 - 5 runB_2 >= 0
 gasB_least_3: gasB_3 - 5 runB_3 >= 0
 gasB_most_1: gasB_1 - 20 runB_1 <= 0
 gasB_most_2: gasB_2 - 20 runB_2 <= 0
 gasB_most_3: gasB_3 - 20 runB_3 <= 0

Bounds
 lull_1 <= 30
 lull_2 <= 30
 lull_3 <= 30

Binaries
 commit_1 commit_2 commit_3
 runA_1 runA_2 runA_3 runB_1 runB_2 runB_3
End

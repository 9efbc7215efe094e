objective value:                                  835
open                                                1 	(obj:-40)
ship_0                                             29 	(obj:-1)
ship_1                                              8 	(obj:-3)
surge_0                                           0.5 	(obj:0)
size                                               37 	(obj:-2)
shift                                              -4 	(obj:-0.5)

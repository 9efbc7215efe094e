\ Three pumps must move 100 units. A pump that we service cannot fail, but there is time for two at most.
\ Of the others, two may fail at once, or only one if we also buy monitoring.
\ After a failure we may rent whole spare pumps. So failures depend on the decision, and the recourse is integer.

\ @uncertain fail_*
\ @recourse flow_* rent
\ @set sound_* at_once

Minimize
 cost: 70 service_1 + 55 service_2 + 45 service_3 + 20 monitor
   + 1 flow_1 + 2 flow_2 + 3 flow_3 + 4 flow_spare + 60 rent

Subject To
 crew: service_1 + service_2 + service_3 <= 2

 \ The set.
 sound_1: fail_1 + service_1 <= 1
 sound_2: fail_2 + service_2 <= 1
 sound_3: fail_3 + service_3 <= 1
 at_once: fail_1 + fail_2 + fail_3 + monitor <= 2

 \ Recourse: a pump that has failed moves nothing.
 pump_1: flow_1 + 60 fail_1 <= 60
 pump_2: flow_2 + 45 fail_2 <= 45
 pump_3: flow_3 + 30 fail_3 <= 30
 spares: flow_spare - 25 rent <= 0
 demand: flow_1 + flow_2 + flow_3 + flow_spare >= 100

Bounds
 rent <= 2

Binaries
 service_1 service_2 service_3 monitor fail_1 fail_2 fail_3

Generals
 rent
End

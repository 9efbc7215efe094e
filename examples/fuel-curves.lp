\ Two generators with quadratic fuel curves meet a load that may rise by up to 60.
\ We commit them now, and set their power once the load is known.

\ @uncertain surge
\ @recourse power_*

Minimize
 cost: 400 on_coal + 150 on_gas + 18 power_coal + 25 power_gas
   + [ 0.1 power_coal ^ 2 + 0.2 power_gas ^ 2 ] / 2

Subject To
 most_coal: power_coal - 250 on_coal <= 0
 most_gas: power_gas - 150 on_gas <= 0
 load: power_coal + power_gas - surge >= 160

Bounds
 surge <= 60

Binaries
 on_coal on_gas
End

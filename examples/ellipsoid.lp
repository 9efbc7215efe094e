\ Two towns need water. Their demands stray from the forecast together, within an ellipse.
\ We fill a tank now, and share it out once the demands are known. Any shortfall is trucked in.

\ @uncertain swing_*
\ @recourse pump_* truck_*

Minimize
 cost: 5 tank + 1 pump_north + 2 pump_south + 8 truck_north + 12 truck_south

Subject To
 \ The set: a convex quadratic in the uncertain variables.
 ellipse: [ swing_north ^ 2 - swing_north * swing_south + swing_south ^ 2 ] <= 75

 supply: pump_north + pump_south - tank <= 0
 need_north: pump_north + truck_north - swing_north >= 40
 need_south: pump_south + truck_south - swing_south >= 35

Bounds
 swing_north free
 swing_south free
End

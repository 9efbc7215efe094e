\ Two towns need water, and a heat wave may raise what they need.
\ We choose depots and their stock now, and ship once the demand is known.
\ The set of scenarios is a polytope that does not depend on the decision.

\ @uncertain surge_*
\ @recourse ship_*

Minimize
 cost: 90 open_hill + 60 open_port + 2 stock_hill + 3 stock_port
   + 1 ship_hill_north + 5 ship_hill_south + 4 ship_port_north + 1 ship_port_south

Subject To
 \ First stage: only an open depot holds stock.
 room_hill: stock_hill - 100 open_hill <= 0
 room_port: stock_port - 100 open_port <= 0

 \ The set: the heat wave cannot hit both towns in full.
 weather: surge_north + surge_south <= 30

 \ Recourse: ship what the towns need, out of what is in stock.
 supply_hill: ship_hill_north + ship_hill_south - stock_hill <= 0
 supply_port: ship_port_north + ship_port_south - stock_port <= 0
 need_north: ship_hill_north + ship_port_north - surge_north >= 40
 need_south: ship_hill_south + ship_port_south - surge_south >= 35

Bounds
 surge_north <= 25
 surge_south <= 20

Binaries
 open_hill open_port
End

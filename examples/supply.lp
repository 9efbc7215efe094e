\ An ordinary deterministic model, with nothing uncertain in it: two depots supply four towns.
Minimize
 cost: 300 open_east + 260 open_west + 4 stock_east + 5 stock_west
  + 2 ship_east_ash + 3 ship_east_bay + 7 ship_east_cove + 9 ship_east_dale
  + 8 ship_west_ash + 6 ship_west_bay + 3 ship_west_cove + 2 ship_west_dale
  + 40 short_ash + 40 short_bay + 40 short_cove + 40 short_dale
Subject To
 room_east: stock_east - 150 open_east <= 0
 room_west: stock_west - 150 open_west <= 0
 send_east: ship_east_ash + ship_east_bay + ship_east_cove + ship_east_dale - stock_east <= 0
 send_west: ship_west_ash + ship_west_bay + ship_west_cove + ship_west_dale - stock_west <= 0
 meet_ash: ship_east_ash + ship_west_ash + short_ash >= 50
 meet_bay: ship_east_bay + ship_west_bay + short_bay >= 40
 meet_cove: ship_east_cove + ship_west_cove + short_cove >= 30
 meet_dale: ship_east_dale + ship_west_dale + short_dale >= 20
Binaries
 open_east open_west
End

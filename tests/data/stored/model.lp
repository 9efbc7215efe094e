\ A new shop draws customers who did not buy before, so the decision shapes the uncertainty.
\ Two surveys disagree on how many: one says 10 to 20 for each shop, the other 15 to 45.
\ We believe that the bolder survey is right about one district at most.
\ The set is mixed-integer (bold_* says which survey is right) and depends on the decision.

\ @uncertain drawn_* bold_*
\ @recourse sell_* lost_*
\ @set least_* most_*

Minimize
 cost: 120 shop_east + 150 shop_west + 2 stock_east + 2 stock_west
   + 1 sell_east_east + 6 sell_east_west + 6 sell_west_east + 1 sell_west_west
   + 12 lost_east + 12 lost_west

Subject To
 room_east: stock_east - 150 shop_east <= 0
 room_west: stock_west - 150 shop_west <= 0

 \ The set. These rows hold both a decision and an uncertain variable, so @set must name them.
 least_east: drawn_east - 10 shop_east + [ -  5 shop_east * bold_east ] >= 0
 most_east:  drawn_east - 20 shop_east + [ - 25 shop_east * bold_east ] <= 0
 least_west: drawn_west - 10 shop_west + [ -  5 shop_west * bold_west ] >= 0
 most_west:  drawn_west - 20 shop_west + [ - 25 shop_west * bold_west ] <= 0
 trust: bold_east + bold_west <= 1

 \ Recourse: serve each district from either shop, or lose the sale.
 supply_east: sell_east_east + sell_east_west - stock_east <= 0
 supply_west: sell_west_east + sell_west_west - stock_west <= 0
 need_east: sell_east_east + sell_west_east + lost_east - drawn_east >= 60
 need_west: sell_east_west + sell_west_west + lost_west - drawn_west >= 50

Binaries
 shop_east shop_west bold_east bold_west
End

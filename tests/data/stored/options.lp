\ Options are bought now, and some are used once the losses are known.
\ @uncertain loss*
\ @recourse use*
Maximize
 gain: - 14 buy0 + 56 use0 - 13 buy1 + 55 use1 - 9 buy2 + 37 use2 - 11 buy3 + 47 use3 - 14 buy4 + 58 use4 - 13 buy5 + 55 use5
  + [ - 112 loss0 * use0 - 110 loss1 * use1 - 74 loss2 * use2 - 94 loss3 * use3 - 116 loss4 * use4 - 110 loss5 * use5 ] / 2
Subject To
 bought0: use0 - buy0 <= 0
 bought1: use1 - buy1 <= 0
 bought2: use2 - buy2 <= 0
 bought3: use3 - buy3 <= 0
 bought4: use4 - buy4 <= 0
 bought5: use5 - buy5 <= 0
 room: 44 use0 + 46 use1 + 22 use2 + 36 use3 + 52 use4 + 51 use5 <= 112
 budget: loss0 + loss1 + loss2 + loss3 + loss4 + loss5 <= 1
Binaries
 buy0 use0 buy1 use1 buy2 use2 buy3 use3 buy4 use4 buy5 use5
End

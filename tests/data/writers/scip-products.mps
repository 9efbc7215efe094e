* SCIP STATISTICS
*   Problem name     : plant
*   Variables        : 10 (1 binary, 1 integer, 0 implicit integer, 8 continuous)
*   Constraints      : 8
NAME          plant
OBJSENSE
  MAX
ROWS
 N  Obj 
 L  pull 
 L  supply 
 G  north 
 E  south 
 L  haul 
 L  room 
 L  earn 
 L  budget 
COLUMNS
    INTSTART  'MARKER'                            'INTORG'                           
    open      Obj                              0  pull                             0 
    open      earn                            40  room                           -60 
    trucks    earn                             4  haul                            -5 
    trucks    Obj                              0 
    INTEND    'MARKER'                            'INTEND'                           
    surge_0   Obj                              0  north                          -10 
    surge_0   budget                           1  pull                             0 
    surge_0   earn                             0 
    surge_1   pull                             1  Obj                              0 
    surge_1   south                          -16  budget                           2 
    ship_0    earn                             1  north                            1 
    ship_0    supply                           1  Obj                              0 
    ship_1    supply                           1  south                            1 
    ship_1    earn                             3  Obj                              0 
    size      Obj                              0  supply                          -1 
    size      earn                             2  room                             1 
    shift     south                           -1  north                            1 
    shift     earn                           0.5  Obj                              0 
    buy       Obj                              0  earn                             9 
    buy       haul                             1  supply                          -1 
    buy_gain  Obj                              1  earn                             1 
RHS
    RHS       pull                          1.25  supply                           0 
    RHS       north                           20  south                           12 
    RHS       haul                             0  room                             0 
    RHS       earn                          1000  budget                           2 
RANGES
    RANGE     budget                         1.5 
BOUNDS
 BV Bound     open                               
 UP Bound     trucks                          20 
 PL Bound     ship_0                             
 PL Bound     ship_1                             
 UP Bound     surge_0                          1 
 UP Bound     size                            60 
 LO Bound     shift                           -4 
 UP Bound     shift                            6 
 PL Bound     buy                                
 UP Bound     surge_1                          1 
 FR Bound     buy_gain                           
QCMATRIX pull
    surge_0   open                           0.5 
    open      surge_0                        0.5 
QCMATRIX earn
    trucks    surge_0                        1.5 
    surge_0   trucks                         1.5 
ENDATA
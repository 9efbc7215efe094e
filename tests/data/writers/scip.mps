* SCIP STATISTICS
*   Problem name     : plant
*   Variables        : 9 (1 binary, 1 integer, 0 implicit integer, 7 continuous)
*   Constraints      : 7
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
 L  budget 
COLUMNS
    INTSTART  'MARKER'                            'INTORG'                           
    open      Obj                            -40  pull                         -0.25 
    open      room                           -60 
    trucks    Obj                             -4  haul                            -5 
    INTEND    'MARKER'                            'INTEND'                           
    surge_0   Obj                              0  north                          -10 
    surge_0   budget                           1  pull                             1 
    surge_1   pull                             1  Obj                              0 
    surge_1   budget                           2  south                          -16 
    ship_0    north                            1  Obj                             -1 
    ship_0    supply                           1 
    ship_1    supply                           1  south                            1 
    ship_1    Obj                             -3 
    size      Obj                             -2  supply                          -1 
    size      room                             1 
    shift     south                           -1  Obj                           -0.5 
    shift     north                            1 
    buy       supply                          -1  Obj                             -9 
    buy       haul                             1 
RHS
    RHS       pull                          1.25  supply                           0 
    RHS       north                           20  south                           12 
    RHS       haul                             0  room                             0 
    RHS       budget                           2  Obj                          -1000 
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
ENDATA
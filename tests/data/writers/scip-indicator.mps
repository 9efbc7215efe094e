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
 L  budget 
 L  indlin_room 
COLUMNS
    INTSTART       'MARKER'                                 'INTORG'                                
    open           Obj                                 -40  pull                              -0.25 
    trucks         Obj                                  -4  haul                                 -5 
    INTEND         'MARKER'                                 'INTEND'                                
    surge_0        Obj                                   0  budget                                1 
    surge_0        north                               -10  pull                                  1 
    surge_1        budget                                2  south                               -16 
    surge_1        Obj                                   0  pull                                  1 
    ship_0         Obj                                  -1  supply                                1 
    ship_0         north                                 1 
    ship_1         south                                 1  Obj                                  -3 
    ship_1         supply                                1 
    size           indlin_room                           1  supply                               -1 
    size           Obj                                  -2 
    shift          north                                 1  south                                -1 
    shift          Obj                                -0.5 
    buy            supply                               -1  haul                                  1 
    buy            Obj                                  -9 
RHS
    RHS            pull                               1.25  supply                                0 
    RHS            north                                20  south                                12 
    RHS            haul                                  0  budget                                2 
    RHS            indlin_room                           0  Obj                               -1000 
RANGES
    RANGE          budget                              1.5 
BOUNDS
 BV Bound          open                                    
 UP Bound          trucks                               20 
 PL Bound          ship_0                                  
 PL Bound          ship_1                                  
 UP Bound          surge_0                               1 
 UP Bound          size                                 60 
 LO Bound          shift                                -4 
 UP Bound          shift                                 6 
 PL Bound          buy                                     
 UP Bound          surge_1                               1 
INDICATORS
 IF indlin_room    open                                  0 
ENDATA
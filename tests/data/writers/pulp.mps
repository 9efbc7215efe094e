*SENSE:Maximize
NAME          plant
ROWS
 N  OBJ
 L  pull
 L  supply
 G  north
 E  south
 L  haul
 L  room
 G  budget_low
 L  budget_high
COLUMNS
    buy       supply    -1.000000000000e+00
    buy       haul       1.000000000000e+00
    buy       OBJ       -9.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    open      pull      -2.500000000000e-01
    open      room      -6.000000000000e+01
    open      OBJ       -4.000000000000e+01
    MARK      'MARKER'                 'INTEND'
    shift     north      1.000000000000e+00
    shift     south     -1.000000000000e+00
    shift     OBJ       -5.000000000000e-01
    ship_(0,_1)  supply     1.000000000000e+00
    ship_(0,_1)  north      1.000000000000e+00
    ship_(0,_1)  OBJ       -1.000000000000e+00
    ship_(1,_1)  supply     1.000000000000e+00
    ship_(1,_1)  south      1.000000000000e+00
    ship_(1,_1)  OBJ       -3.000000000000e+00
    size      supply    -1.000000000000e+00
    size      room       1.000000000000e+00
    size      OBJ       -2.000000000000e+00
    surge_0   pull       1.000000000000e+00
    surge_0   north     -1.000000000000e+01
    surge_0   budget_low   1.000000000000e+00
    surge_0   budget_high   1.000000000000e+00
    surge_1   pull       1.000000000000e+00
    surge_1   south     -1.600000000000e+01
    surge_1   budget_low   2.000000000000e+00
    surge_1   budget_high   2.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    trucks    haul      -5.000000000000e+00
    trucks    OBJ       -4.000000000000e+00
    MARK      'MARKER'                 'INTEND'
RHS
    RHS       pull       1.250000000000e+00
    RHS       supply     0.000000000000e+00
    RHS       north      2.000000000000e+01
    RHS       south      1.200000000000e+01
    RHS       haul       0.000000000000e+00
    RHS       room       0.000000000000e+00
    RHS       budget_low   5.000000000000e-01
    RHS       budget_high   2.000000000000e+00
BOUNDS
 BV BND       open    
 LO BND       shift     -4.000000000000e+00
 UP BND       shift      6.000000000000e+00
 UP BND       size       6.000000000000e+01
 UP BND       surge_0    1.000000000000e+00
 UP BND       surge_1    1.000000000000e+00
 UP BND       trucks     2.000000000000e+01
ENDATA

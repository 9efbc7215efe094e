NAME        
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
    surge_0   pull      1
    surge_0   north     -10
    surge_0   budget    1
    surge_1   pull      1
    surge_1   south     -16
    surge_1   budget    2
    ship_0    Obj       -1
    ship_0    supply    1
    ship_0    north     1
    ship_1    Obj       -3
    ship_1    supply    1
    ship_1    south     1
    MARK0000  'MARKER'                 'INTORG'
    open      Obj       -40
    open      pull      -0.25
    open      room      -60
    MARK0001  'MARKER'                 'INTEND'
    size      Obj       -2
    size      supply    -1
    size      room      1
    shift     Obj       -0.5
    shift     north     1
    shift     south     -1
    buy       Obj       -9
    buy       supply    -1
    buy       haul      1
    MARK0002  'MARKER'                 'INTORG'
    trucks    Obj       -4
    trucks    haul      -5
    MARK0003  'MARKER'                 'INTEND'
RHS
    RHS_V     Obj       -1000
    RHS_V     pull      1.25
    RHS_V     north     20
    RHS_V     south     12
    RHS_V     budget    2
RANGES
    RANGE     budget    1.5
BOUNDS
 UP BOUND     surge_0   1
 UP BOUND     surge_1   1
 BV BOUND     open    
 UP BOUND     size      60
 LO BOUND     shift     -4
 UP BOUND     shift     6
 UI BOUND     trucks    20
ENDATA

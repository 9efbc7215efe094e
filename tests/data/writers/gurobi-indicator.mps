NAME 
OBJSENSE MAX
ROWS
 N  OBJ
 L  pull    
 L  supply  
 G  north   
 E  south   
 L  haul    
 E  budget  
 L  room    
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    open      OBJ       -40
    open      pull      -0.25
    MARKER    'MARKER'                 'INTEND'
    size      OBJ       -2
    size      supply    -1
    size      room      1
    surge[0]  pull      1
    surge[0]  north     -10
    surge[0]  budget    1
    surge[1]  pull      1
    surge[1]  south     -16
    surge[1]  budget    2
    ship[0,1]  OBJ       -1
    ship[0,1]  supply    1
    ship[0,1]  north     1
    ship[1,1]  OBJ       -3
    ship[1,1]  supply    1
    ship[1,1]  south     1
    shift     OBJ       -0.5
    shift     north     1
    shift     south     -1
    MARKER    'MARKER'                 'INTORG'
    trucks    OBJ       -4
    trucks    haul      -5
    MARKER    'MARKER'                 'INTEND'
    buy       OBJ       -9
    buy       supply    -1
    buy       haul      1
    Rgbudget  budget    1
RHS
    RHS1      OBJ       -1000
    RHS1      pull      1.25
    RHS1      north     20
    RHS1      south     12
    RHS1      budget    2
    RHS1      room      0
BOUNDS
* Note: variable lower bounds are 0 unless specified otherwise
 BV BND1      open    
 UP BND1      size      60
 UP BND1      surge[0]  1
 UP BND1      surge[1]  1
 LO BND1      shift     -4
 UP BND1      shift     6
 UP BND1      trucks    20
 UP BND1      Rgbudget  1.5
INDICATORS
 IF room      open      0
ENDATA

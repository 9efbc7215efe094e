* ENCODING=ISO-8859-1
NAME          
ROWS
 N  obj1    
 L  supply  
 G  north   
 E  south   
 L  haul    
 G  budget  
 L  room    
 L  pull    
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    open      obj1                           40
    open      room                          -60
    MARK0001  'MARKER'                 'INTEND'
    size      obj1                            2
    size      supply                         -1
    size      room                            1
    shift     obj1                          0.5
    shift     north                           1
    shift     south                          -1
    surge_0   north                         -10
    surge_0   budget                          1
    surge_1   south                         -16
    surge_1   budget                          2
    surge_1   pull                            1
    ship_0    obj1                            1
    ship_0    supply                          1
    ship_0    north                           1
    ship_1    obj1                            3
    ship_1    supply                          1
    ship_1    south                           1
    buy       obj1                            9
    buy       supply                         -1
    buy       haul                            1
    MARK0002  'MARKER'                 'INTORG'
    trucks    obj1                            4
    trucks    haul                           -5
    MARK0003  'MARKER'                 'INTEND'
RHS
    rhs       obj1                        -1000
    rhs       north                          20
    rhs       south                          12
    rhs       budget                        0.5
    rhs       pull                         1.25
RANGES
    rng       budget                        1.5
BOUNDS
 BV bnd       open    
 UP bnd       size                           60
 LO bnd       shift                          -4
 UP bnd       shift                           6
 UP bnd       surge_0                         1
 UP bnd       surge_1                         1
 UP bnd       trucks                         20
QMATRIX
    surge_0   trucks                          3
    trucks    surge_0                         3
QCMATRIX   pull
    open      surge_0                       0.5
    surge_0   open                          0.5
ENDATA

NAME
ROWS
 N  OBJ
 L  pull
 L  supply
 L  haul
 L  room
 G  north
 E  south
 L  budget
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    open      pull      -0.25
    open      room      -60
    open      OBJ       40
    MARKER    'MARKER'                 'INTEND'
    size      supply    -1
    size      room      1
    size      OBJ       2
    shift     north     1
    shift     south     -1
    shift     OBJ       0.5
    surge[0]  pull      1
    surge[0]  north     -10
    surge[0]  budget    1
    surge[1]  pull      1
    surge[1]  south     -16
    surge[1]  budget    2
    ship[0,1] supply    1
    ship[0,1] north     1
    ship[0,1] OBJ       1
    ship[1,1] supply    1
    ship[1,1] south     1
    ship[1,1] OBJ       3
    buy       supply    -1
    buy       haul      1
    buy       OBJ       9
    MARKER    'MARKER'                 'INTORG'
    trucks    haul      -5
    trucks    OBJ       4
    MARKER    'MARKER'                 'INTEND'
RHS
    rhs       pull      1.25
    rhs       supply    0
    rhs       haul      0
    rhs       room      0
    rhs       north     20
    rhs       south     12
    rhs       budget    2
    rhs       OBJ       1000
RANGES
    rhs       budget    1.5
BOUNDS
 BV bounds    open
 LO bounds    size      0
 UP bounds    size      60
 LO bounds    shift     -4
 UP bounds    shift     6
 LO bounds    surge[0]  0
 UP bounds    surge[0]  1
 LO bounds    surge[1]  0
 UP bounds    surge[1]  1
 LO bounds    ship[0,1] 0
 PL bounds    ship[0,1]
 LO bounds    ship[1,1] 0
 PL bounds    ship[1,1]
 LO bounds    buy       0
 PL bounds    buy
 LO bounds    trucks    0
 UP bounds    trucks    20
ENDATA

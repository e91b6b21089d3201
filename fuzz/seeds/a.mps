NAME a
OBJSENSE
 MAX
ROWS
 N obj
 L c1
 E c2
COLUMNS
 m 'MARKER' 'INTORG'
 n obj 1.5 c1 1
 b c1 1 c2 1
 m 'MARKER' 'INTEND'
RHS
 r c1 4 obj 2
RANGES
 r c2 1
BOUNDS
 UP b n 3
 BV b b
QUADOBJ
 n b 1
ENDATA

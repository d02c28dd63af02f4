FAULTS
-- name i1 i2 j1 j2 k1 k2 face
 'MAIN'  8  8  1  2  1  3 'X'  /
 'MAIN'  9  9  3  3  1  3 'Y-' /
 'MAIN'  9  9  3  4  1  3 'X'  /
 'MAIN' 10 10  5  5  1  3 'Y-' /
 'MAIN' 10 10  5  7  1  3 'X'  /
 'MAIN' 11 11  8  8  1  3 'Y-' /
 'MAIN' 11 11  8  9  1  3 'X'  /
 'MAIN' 12 12 10 10  1  3 'Y-' /
 'MAIN' 12 12 10 12  1  3 'X'  /
 'MAIN' 13 13 13 13  1  3 'Y-' /
 'MAIN' 13 13 13 14  1  3 'X'  /
/

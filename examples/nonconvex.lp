\ Problem name: nonconvex
\ Both squares are positive, yet x^2 + 4 x y + y^2 curves downwards along x = -y.
\ The problem is refused before any solving.
Minimize
 obj: [ 2 x ^2 + 8 x * y + 2 y ^2 ] / 2
Subject To
 total: x + y <= 1
Bounds
 -1 <= x <= 1
 -1 <= y <= 1
End

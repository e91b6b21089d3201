Maximize
 obj: 1.5 n - b + [ 2 b * n ] / 2 + 3
Subject To
 c1: -1 <= n + b <= 4
 c2: b = 1 -> n >= 2
Bounds
 -2 <= n <= 3
Generals
 n
Binaries
 b
End

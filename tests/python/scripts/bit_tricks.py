from probant import *

x, y = BitVecs("x y", 16)
prove((x & (x - 1) == 0) == Or([x == 0] + [x == 1 << k for k in range(16)]))
prove((x ^ y) + 2 * (x & y) == x + y)
prove((x ^ (x >> 15)) - (x >> 15) == If(x < 0, -x, x))
solve(x != 0, x == -x)
solve(x * 3 == 1)

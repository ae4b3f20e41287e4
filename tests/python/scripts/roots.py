from probant import *

x, y = Reals("x y")
s = Solver()
s.add(x * x == 2, x > 0, y**3 == x + 1)
print(s.check())
m = s.model()
print(m[x], m[y].as_decimal(6), m.eval(x * x), m.eval(-x).as_decimal(3), is_algebraic_value(m[x]))
other = Solver()
other.add(x * x == 2, x > 0, x != m[x])
print(other.check(), m.eval(x * x * y > 2))
prove(x * x + y * y >= 2 * x * y)

from probant import *

x, y, z = Reals("x y z")
s = Solver()
s.add(3 * x + 2 * y - z == 1, 2 * x - 2 * y + 4 * z == -2, -x + 0.5 * y - z == Q(1, 3))
print(s.check())
m = s.model()
print([m[v].as_fraction() for v in (x, y, z)], m.eval(x / 7).as_decimal(4), m.eval(x + y < z))
print(sorted(d.name() for d in m.decls()), len(m), m[Real("other")])

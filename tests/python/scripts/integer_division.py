from probant import *

x = Int("x")
for value in (7, -7, 0):
    for divisor in (2, -2, 5):
        s = Solver()
        s.add(x == value)
        s.check()
        m = s.model()
        print(m.eval(x / divisor), m.eval(x % divisor), m.eval(ToReal(x) / divisor), m.eval(x**2))
print((x + 1).sort(), (x**2).sort(), (x + Real("r")).sort(), simplify(ToInt(RealVal("-3/2"))))

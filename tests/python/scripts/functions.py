from probant import *

x, y = Ints("x y")
f = Function("f", IntSort(), IntSort())
g = Function("g", IntSort(), RealSort(), BoolSort())
prove(Implies(x == y, f(f(x)) == f(f(y))))
s = Solver()
s.add(f(x) == y, f(y) == x, x == 1, y == 2, g(x, 0.5), Not(g(y, x)))
print(s.check())
m = s.model()
print(m.eval(f(f(f(1)))), m.eval(g(1, 0.5)), m.eval(g(2, 1)), m[f].arity(), f.name(), g.arity(), g.domain(1), g.range())

from probant import *

x, y = Ints("x y")
f = Function("f", IntSort(), IntSort())
prove(ForAll(x, Exists(y, y > x)))
prove(Implies(ForAll([x, y], Implies(x <= y, f(x) <= f(y))), f(x) <= f(x + 2)))
s = Solver()
s.add(ForAll(x, f(x) == x + 10, patterns=[f(x)]), f(y) == 13)
print(s.check(), s.model()[y], s.model().eval(f(100)))
solve(ForAll(x, Implies(x > y, x > 5)), y <= 5)
claim = ForAll(x, x > y)
print(claim, is_quantifier(claim), claim.num_vars(), claim.var_name(0))
prove(substitute(Exists(x, x > y), (y, x)))

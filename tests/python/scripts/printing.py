from probant import *

x, y = Ints("x y")
p = Bool("p")
w = BitVec("w", 8)
print(x + 2 * y > 3, (x + y) * x, x - (y - 1), -(x + y), x / 2 + y % 3, If(p, x, 0), x != y)
print(And(p, Not(p), Or(x == 1, y <= x)), Implies(p, p), Distinct(x, y, 1), RealVal("2/6"), IntVal(-4), BoolVal(True))
print(Extract(3, 0, w), ULT(w, 3), LShR(w, 1) & ~w, Array("a", IntSort(), RealSort())[x], (x + y).sexpr())
term = x + y
print(term.num_args(), term.children(), term.decl().name(), is_add(term), is_const(x), is_int(x), is_real(x))
print(eq(term, x + y), eq(term, y + x), {term: 1}[x + y], bool(x == x), bool(x == y), x in [y, x])

from probant import *

p, q, r = Bools("p q r")
prove(Not(And(p, q)) == Or(Not(p), Not(q)))
prove(Implies(And(Implies(p, q), Implies(q, r)), Implies(p, r)))
prove(Xor(p, q) == (p != q))
prove(If(p, q, r) == And(Implies(p, q), Or(p, r)))
prove(Or(p, True))
prove(And([]))
solve(Or([]))
solve(p, Not(p))
solve(And(p, True))
prove(Not(p))

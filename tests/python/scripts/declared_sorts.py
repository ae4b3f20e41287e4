from probant import *

Node = DeclareSort("Node")
a, b, c = Consts("a b c", Node)
step = Function("step", Node, Node)
s = Solver()
s.add(step(a) == b, step(b) == c, step(c) == a, a != b)
print(s.check(), s.check(b == c), s.check())
m = s.model()
print(m.eval(step(step(step(a))) == a), m.eval(step(a)).eq(m[b]), len(m[Node]), m.sorts())
s.add(a == c)
print(s.check(), m.eval(step(c)).eq(m[a]), m.eval(step(b) == a))

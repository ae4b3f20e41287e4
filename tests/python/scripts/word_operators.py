from probant import *

a, b = BitVecs("a b", 8)
for first, second in ((200, 7), (100, 249), (128, 255), (5, 0)):
    s = Solver()
    s.add(a == first, b == second)
    s.check()
    m = s.model()
    print([m.eval(t).as_long() for t in (a + b, a - b, a * b, a / b, a % b, a & b, a | b, a ^ b, ~a, -a, 3 - a)])
    print([m.eval(t).as_signed_long() for t in (a << b, a >> b, LShR(a, b), UDiv(a, b), URem(a, b), SRem(a, b))])
    print([is_true(m.eval(t)) for t in (a < b, a <= b, a > 0, a >= -1, ULT(a, b), ULE(a, b), UGT(a, 9), UGE(a, b))])
    print([m.eval(t) for t in (RotateLeft(a, 3), RotateRight(a, 11), RotateLeft(a, b), RotateRight(a, b))])

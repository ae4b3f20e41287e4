from probant import *

w = BitVec("w", 16)
s = Solver()
s.add(Extract(15, 8, w) == 0xAB, Extract(7, 0, w) == BitVecVal(-1, 8))
print(s.check())
m = s.model()
for t in (w, Concat(w, Extract(3, 0, w), w), ZeroExt(4, w), SignExt(4, w), RepeatBitVec(2, w), BVRedOr(w), BVRedAnd(w)):
    print(t.size(), m.eval(t))
print(m.eval(BV2Int(w)), m.eval(BV2Int(w, is_signed=True)), m.eval(Int2BV(IntVal(-3), 4)), w.sort())

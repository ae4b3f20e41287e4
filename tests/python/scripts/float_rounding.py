from probant import *

x = FP("x", Float32())
s = Solver()
s.add(x == FPVal(0.1, Float32()))
print(s.check())
m = s.model()
for mode in (RNE(), RNA(), RTP(), RTN(), RTZ()):
    results = (fpAdd(mode, x, 3.0), fpMul(mode, x, x), fpDiv(mode, 1.0, x), fpSqrt(mode, x), fpFMA(mode, x, x, x))
    print([m.eval(fpToIEEEBV(t)) for t in results], m.eval(fpToSBV(mode, fpMul(mode, x, 25.0), BitVecSort(8))))
    print(m.eval(fpToIEEEBV(fpToFP(mode, x, Float16()))), m.eval(fpToIEEEBV(fpToFP(mode, Q(1, 3), Float32()))))
print(m.eval(fpToReal(x)), m[x].significand_as_long(), m[x].exponent_as_long(), m[x].isNormal(), x.sort())

from probant import *

for i in range(8):
    for j in range(8):
        a, b = BitVecVal(i, 3), BitVecVal(j, 3)
        tests = [BVAddNoOverflow(a, b, True), BVAddNoOverflow(a, b, False), BVAddNoUnderflow(a, b)]
        tests += [BVSubNoOverflow(a, b), BVSubNoUnderflow(a, b, True), BVSubNoUnderflow(a, b, False)]
        tests += [BVMulNoOverflow(a, b, False), BVSDivNoOverflow(a, b), BVSNegNoOverflow(a)]
        s = Solver()
        print(i, j, *(s.check(test) for test in tests))

from probant import *

x, p, w = Int("x"), Bool("p"), BitVec("w", 8)
for attempt in (
    lambda: x + w,
    lambda: And(x, p),
    lambda: w == BitVec("v", 9),
    lambda: Solver().add(x),
    lambda: bool(x > 0),
    lambda: Function("f", IntSort(), IntSort())(x, x),
    lambda: Extract(8, 0, w),
    lambda: Real("r") % 2,
    lambda: Solver().model(),
    lambda: Solver().pop(),
    lambda: Solver().from_string("(assert undeclared)"),
):
    try:
        attempt()
        print("accepted")
    except Z3Exception:
        print("refused")

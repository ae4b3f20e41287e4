from probant import *

s = Solver()
s.from_string("""(declare-const width Int) (declare-fun area (Int) Int) ; a comment
  (define-fun twice ((k Int)) Int (* 2 k))
  (assert (= (area width) (twice width) 14))""")
width = Int("width")
print(s.check(), s.model()[width], len(s.assertions()), s.check(width > 7))
s.add(BitVec("odd name", 4) + 1 == 0)
again = Solver()
again.from_string(s.to_smt2())
print(again.check(), again.model()[BitVec("odd name", 4)], again.model()[width])
print(Solver().check(Not(And(parse_smt2_string("(declare-const p Bool) (assert (or p (not p)))")))))

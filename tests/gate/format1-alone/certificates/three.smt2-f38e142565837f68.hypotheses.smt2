(declare-const x Int)
(assert (< 0 x 10))
(check-sat)

(declare-const x Int)
(assert (< 0 x 10))
(assert (< x 0))
(check-sat)

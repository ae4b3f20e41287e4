; A certificate may claim nothing about a query.
(assert (forall ((n Int)) (exists ((m Int)) (< n m))))
(check-sat)

(assert false) (check-sat)
(assert 1)

; Five pigeons do not fit into four holes that are all alike.
(declare-sort Hole 0)
(declare-const h1 Hole) (declare-const h2 Hole) (declare-const h3 Hole) (declare-const h4 Hole)
(declare-const a Hole) (declare-const b Hole) (declare-const c Hole) (declare-const d Hole) (declare-const e Hole)
(define-fun sits ((x Hole)) Bool (or (= x h1) (= x h2) (= x h3) (= x h4)))
(assert (distinct h1 h2 h3 h4))
(assert (and (sits a) (sits b) (sits c) (sits d) (sits e)))
(assert (distinct a b c d e))
(check-sat)

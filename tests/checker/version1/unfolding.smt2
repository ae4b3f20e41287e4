; Its certificate only unfolds each operator.
(set-logic ALL)
(define-sort F () (_ FloatingPoint 2 2))
(declare-const x F)
(declare-const y F)
(declare-const m RoundingMode)
(declare-const w (_ BitVec 2))
(declare-const r Real)
(check-sat)

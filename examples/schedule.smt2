; Three jobs of 3, 4 and 5 hours share one machine. They fit into 12 hours, but not into less.
(set-option :produce-models true)
(set-logic QF_LRA)
(declare-const cut Real)
(declare-const drill Real)
(declare-const paint Real)
(declare-const deadline Real)

(define-fun within ((start Real) (hours Real)) Bool (<= 0 start (- deadline hours)))
(define-fun apart ((a Real) (a-hours Real) (b Real) (b-hours Real)) Bool
  (or (<= (+ a a-hours) b) (<= (+ b b-hours) a)))

(assert (and (within cut 3) (within drill 4) (within paint 5)))
(assert (and (apart cut 3 drill 4) (apart cut 3 paint 5) (apart drill 4 paint 5)))

(assert (<= deadline 12))
(check-sat)
(get-value (cut drill paint))

(assert (< deadline 12))
(check-sat)

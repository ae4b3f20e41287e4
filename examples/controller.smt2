; One step of a clamped proportional-integral controller, in doubles. Can its command be NaN, or leave [-1, 1]?
(set-logic ALL)
(define-fun number ((r Real)) Float64 ((_ to_fp 11 53) RNE r))

; As C code would have it. Both comparisons are false for NaN, which so passes through.
(define-fun clamp ((x Float64) (limit Float64)) Float64
  (ite (fp.lt x (fp.neg limit)) (fp.neg limit) (ite (fp.gt x limit) limit x)))

(declare-const error Float64)
(declare-const integral Float64)
(declare-const kp Float64)
(declare-const ki Float64)
(assert (not (fp.isNaN error)))
(assert (fp.leq (fp.abs integral) (number 50.0)))
(assert (fp.leq (number 0.0) kp (number 10.0)))
(assert (fp.leq (number 0.0) ki (number 1.0)))

(define-fun command ((e Float64)) Float64
  (let ((sum (clamp (fp.add RNE integral e) (number 50.0))))
    (clamp (fp.add RNE (fp.mul RNE kp e) (fp.mul RNE ki sum)) (number 1.0))))
(define-fun is-safe ((u Float64)) Bool (fp.leq (number (- 1.0)) u (number 1.0)))

; With the error clamped first, the command is always safe: unsat.
(check-sat-assuming ((not (is-safe (command (clamp error (number 100.0)))))))

; Without that, a gain of zero times an infinite error is NaN: sat.
(check-sat-assuming ((not (is-safe (command error)))))
(get-value (kp error (command error)))

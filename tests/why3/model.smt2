; Values for the functions of small.BV4 that have no mapping, under which the axioms that the driver keeps hold.
(define-fun nth ((x (_ BitVec 4)) (i Int)) Bool
  (or (and (= i 0) (= ((_ extract 0 0) x) #b1)) (and (= i 1) (= ((_ extract 1 1) x) #b1))
      (and (= i 2) (= ((_ extract 2 2) x) #b1)) (and (= i 3) (= ((_ extract 3 3) x) #b1))))
(define-fun eq_sub_bv ((x (_ BitVec 4)) (y (_ BitVec 4)) (i (_ BitVec 4)) (n (_ BitVec 4))) Bool
  (= #x0 (bvand (bvxor x y) (bvshl (bvnot (bvshl #xf n)) i))))
; Only the powers that a shift can ask for.
(define-fun pow2 ((i Int)) Int
  (ite (= i 0) 1 (ite (= i 1) 2 (ite (= i 2) 4 (ite (= i 3) 8 (ite (= i 4) 16 (ite (= i 5) 32
  (ite (= i 6) 64 (ite (= i 7) 128 (ite (= i 8) 256 (ite (= i 9) 512 (ite (= i 10) 1024
  (ite (= i 11) 2048 (ite (= i 12) 4096 (ite (= i 13) 8192 (ite (= i 14) 16384 32768))))))))))))))))
; The same for small.Float5, whose `round` is defined in mapping_test.cpp.
(define-fun max_int () Int 12)
; Only the roots of its floats, with enough digits to be rounded as the true ones are.
(define-fun sqrt1 ((x Real)) Real
  (ite (= x 0.125) 0.354 (ite (= x 0.25) 0.5 (ite (= x 0.375) 0.612 (ite (= x 0.5) 0.707 (ite (= x 0.75) 0.866
  (ite (= x 1.5) 1.225 (ite (= x 2) 1.414 (ite (= x 3) 1.732 (ite (= x 4) 2 (ite (= x 6) 2.449 (ite (= x 8) 2.828
  (ite (= x 12) 3.464 x)))))))))))))

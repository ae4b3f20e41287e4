; Projective planes, in two sorts. The one with 7 points and 7 lines is Fano's:
;   probant models examples/models/planes.smt2 --size Point=7,Line=7 --all
(set-logic UF)
(declare-sort Point 0)
(declare-sort Line 0)
(declare-fun on (Point Line) Bool)
(assert (forall ((p Point) (q Point)) (exists ((l Line)) (and (on p l) (on q l)))))
(assert (forall ((l Line) (m Line)) (exists ((p Point)) (and (on p l) (on p m)))))
(assert (forall ((p Point) (q Point) (l Line) (m Line))
  (=> (and (on p l) (on q l) (on p m) (on q m)) (or (= p q) (= l m)))))
; Each line has three points, and misses one.
(assert (forall ((l Line))
  (exists ((p Point) (q Point) (r Point)) (and (distinct p q r) (on p l) (on q l) (on r l)))))
(assert (forall ((l Line)) (exists ((p Point)) (not (on p l)))))
(check-sat)

; What follows from the requirements on a train's brakes. Each goal is negated, so `unsat` proves it.
(declare-const speed Int)
(declare-const limit Int)
(declare-const warning Bool)
(declare-const brake Bool)

(assert (! (<= 0 speed 400) :named sensor_range))
(assert (! (<= 30 limit 300) :named line_limits))
(assert (! (= warning (> speed limit)) :named warns_above_limit))
(assert (! (= brake (> speed (+ limit 10))) :named brakes_with_margin))

(push)
(assert (! (not (=> brake warning)) :named goal_warning_comes_first))
(check-sat)
(pop)

(push)
(assert (! (not (=> (> speed 310) brake)) :named goal_brakes_above_310))
(check-sat)
(pop)

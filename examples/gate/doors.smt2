; The doors of a train stay shut while it moves.
(declare-const speed Int)
(declare-const released Bool)
(declare-const open Bool)

(assert (! (=> released (= speed 0)) :named released_at_rest))
(assert (! (=> open released) :named opens_if_released))
(assert (! (not (=> (> speed 0) (not open))) :named goal_shut_in_motion))
(check-sat)

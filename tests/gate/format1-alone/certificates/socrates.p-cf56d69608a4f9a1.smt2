(set-logic UF)
(declare-sort $i 0)
(declare-fun man ($i) Bool)
(declare-fun mortal ($i) Bool)
(declare-fun socrates () $i)
; all
(assert (forall ((X $i)) (=> (man X) (mortal X))))
; one
(assert (man socrates))
; goal
(assert (not (mortal socrates)))
(check-sat)

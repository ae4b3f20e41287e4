; A pipeline forwards a result that is not yet written back. Whatever the arithmetic unit and the register file
; compute, the next instruction gets the same operand as on a machine without a pipeline.
(set-logic QF_UF)
(declare-sort Register 0)
(declare-sort Word 0)
(declare-fun alu (Word Word) Word)
(declare-fun before (Register) Word)
(declare-fun after (Register) Word)
(declare-const target Register)
(declare-const source Register)
(declare-const result Word)
(declare-const operand Word)

; Writing back changes the target and nothing else.
(assert (= (after target) result))
(assert (=> (distinct source target) (= (after source) (before source))))

(define-fun forwarded () Word (ite (= source target) result (before source)))
(assert (distinct (alu forwarded operand) (alu (after source) operand)))
(check-sat)

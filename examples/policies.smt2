; Access policies, each as a formula about a request: an action on a resource.
; The first query is unsat, so the auditors' policy is narrower than that of the operators.
; The second finds a request that tells two policies for interns apart.
(set-logic QF_S)
(set-option :produce-models true)
(declare-const action String)
(declare-const resource String)

(define-const operators Bool
  (and (or (str.prefixof "Get" action) (str.prefixof "List" action))
       (str.prefixof "logs/" resource)))
(define-const auditors Bool
  (and (= action "GetObject")
       (str.in_re resource
         (re.++ (str.to_re "logs/") ((_ re.^ 4) (re.range "0" "9")) (str.to_re "/") re.all (str.to_re ".txt")))))

(push 1)
(assert (and auditors (not operators)))
(check-sat)
(pop 1)

; The new rule was meant to say the same as the old one, but looks for the folder only at the top.
(define-const old_interns Bool (and auditors (not (str.contains resource "/keys/"))))
(define-const new_interns Bool (and auditors (not (str.prefixof "logs/keys/" resource))))
(assert (distinct old_interns new_interns))
(check-sat)
(get-value (action resource))

(declare-const w World)
(define-fun p () Modal (_ prop p))
(define-fun q () Modal (_ prop q))
(assert (holds w (both (box p) (box q))))
(assert (not (holds w p)))
(check-sat) ; sat: in K, what is necessary need not be true
(assert (not (holds w (box (both p q)))))
(check-sat) ; unsat

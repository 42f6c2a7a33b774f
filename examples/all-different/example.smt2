; Three guests and three seats.
(declare-const ann1 Bool) (declare-const ann2 Bool) (declare-const ann3 Bool)
(declare-const bob1 Bool) (declare-const bob2 Bool) (declare-const bob3 Bool)
(declare-const cyd1 Bool) (declare-const cyd2 Bool) (declare-const cyd3 Bool)
(assert ((_ all-different 3) ann1 ann2 ann3  bob1 bob2 bob3  cyd1 cyd2 cyd3))
(assert (and (not ann3) (not bob3)))
(check-sat) ; sat
(check-sat-assuming ((not cyd3))) ; unsat: Ann and Bob use up the first two seats

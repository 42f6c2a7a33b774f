; Ranks, a function and integer arithmetic together.
(declare-const ann Rank)
(declare-const bob Rank)
(declare-fun salary (Rank) Int)
(assert (not (below ann bob)))
(assert (> (salary bob) (+ (salary ann) 100)))
(check-sat) ; sat: the salaries differ, so Bob is strictly below Ann
(get-value ((below bob ann)))
(assert (not (below bob ann)))
(check-sat) ; unsat: equal ranks have equal salaries

; Three jobs each need the saw, the drill and the paint booth, in their own order.
; A machine does one thing at a time. How soon can everything be done?
(set-logic QF_IDL)
(declare-const chair-saw Int)   (declare-const chair-drill Int) (declare-const chair-paint Int)
(declare-const table-saw Int)   (declare-const table-paint Int) (declare-const table-drill Int)
(declare-const shelf-drill Int) (declare-const shelf-paint Int) (declare-const shelf-saw Int)
(declare-const end Int)

(define-fun before ((start Int) (hours Int) (next Int)) Bool (>= (- next start) hours))
(define-fun apart ((a Int) (a-hours Int) (b Int) (b-hours Int)) Bool
  (or (before a a-hours b) (before b b-hours a)))

(assert (and (>= chair-saw 0) (before chair-saw 3 chair-drill) (before chair-drill 2 chair-paint) (before chair-paint 2 end)))
(assert (and (>= table-saw 0) (before table-saw 2 table-paint) (before table-paint 1 table-drill) (before table-drill 4 end)))
(assert (and (>= shelf-drill 0) (before shelf-drill 4 shelf-paint) (before shelf-paint 3 shelf-saw) (before shelf-saw 1 end)))

(assert (and (apart chair-saw 3 table-saw 2) (apart chair-saw 3 shelf-saw 1) (apart table-saw 2 shelf-saw 1)))
(assert (and (apart chair-drill 2 table-drill 4) (apart chair-drill 2 shelf-drill 4) (apart table-drill 4 shelf-drill 4)))
(assert (and (apart chair-paint 2 table-paint 1) (apart chair-paint 2 shelf-paint 3) (apart table-paint 1 shelf-paint 3)))

(push 1)
(echo "Done in 10 hours?")
(assert (<= end 10))
(check-sat)
(pop 1)

(echo "Done in 11 hours?")
(assert (<= end 11))
(check-sat)
(get-model)

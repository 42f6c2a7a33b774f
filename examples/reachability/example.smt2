; Three modules with no import cycle, each in a numbered layer.
(declare-const app Node)
(declare-const store Node)
(declare-const view Node)
(declare-fun layer (Node) Int)
(assert (and (reaches app view) (reaches view store)))
(assert (> (layer app) (layer store)))
(check-sat) ; sat
(assert (reaches store app))
(check-sat) ; unsat: the three would be one node, with one layer

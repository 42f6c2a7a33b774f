import type { TheoryPlugin } from "@modulo-smt/plugin-api";
import { UNINTERPRETED } from "@modulo-smt/terms";
import { commonEqualities } from "./common-equalities.js";
import type { EqualityGraph } from "./extension.js";
import { EufSolver } from "./solver.js";
import { symmetryBreaking } from "./symmetry/breaking.js";

/** The settings of {@link euf}. They change its speed, never a verdict. */
export interface EufOptions {
  /** How often explanations use one congruence before it becomes an Ackermann lemma. 0 is never. */
  readonly ackermannThreshold?: number;
  /** How often they use two equalities in a row before those become a transitivity lemma. 0 is never. */
  readonly transitivityThreshold?: number;
  /** Whether to break symmetries between constants on a solver's first check. Default `true`. */
  readonly breakSymmetries?: boolean;
  /** Whether to assert the equalities that all branches of a disjunction share. Default `true`. */
  readonly learnEqualities?: boolean;
}

/** Equality with uninterpreted sorts, functions and predicates, decided by congruence closure. */
export function euf(options: EufOptions = {}): TheoryPlugin<EqualityGraph> {
  const { ackermannThreshold: ackermann = 0, transitivityThreshold: transitivity = 0 } = options;
  return {
    name: "euf",
    signature: { theory: UNINTERPRETED },
    sharing: { deduces: true, isConvex: (sort) => sort.size === undefined },
    // Smaller ones become disequalities, which propagate fully however they overlap.
    nativeDistinct: 17,
    preprocessors: [
      ...(options.learnEqualities === false ? [] : [commonEqualities()]),
      ...(options.breakSymmetries === false ? [] : [symmetryBreaking()]),
    ],
    create: (host) => new EufSolver(host, { ackermann, transitivity }),
  };
}

import type { TheoryPlugin } from "@modulo-smt/plugin-api";
import type { Problem } from "@modulo-smt/solver";
import { type Term, type TermStore, UNINTERPRETED } from "@modulo-smt/terms";
import { euf } from "@modulo-smt/theory-euf";

/** From this many terms that are confined to a few constants on, a problem is a search for a finite model. */
const FINITE_MODEL_CELLS = 16;

/**
 * The e-graph for a problem. In a finite model the equalities that matter are atoms already, and lemmas that
 * add others make the search about half as fast.
 */
export function eufFor({ terms, assertions, theories }: Problem): TheoryPlugin {
  const isFiniteModel =
    theories.size === 1 &&
    theories.has(UNINTERPRETED.name) &&
    assertions.filter((assertion) => isRange(terms, assertion)).length >= FINITE_MODEL_CELLS;
  return isFiniteModel ? euf({ ackermannThreshold: 0, transitivityThreshold: 0 }) : euf();
}

/** Whether it reads `c1 = f(...) or c2 = f(...) or ...`, with each equality either way round. */
function isRange(terms: TermStore, clause: Term): boolean {
  if (terms.kind(clause) !== "or" || terms.kind(terms.argument(clause, 0)) !== "equal") return false;
  const cell = terms.arguments(terms.argument(clause, 0)).find((side) => terms.kind(side) === "application");
  return terms
    .arguments(clause)
    .every(
      (atom) =>
        terms.kind(atom) === "equal" &&
        (terms.argument(atom, 0) === cell || terms.argument(atom, 1) === cell),
    );
}

import { arithmetic } from "@modulo-smt/arith";
import type { TheoryPlugin } from "@modulo-smt/plugin-api";
import { UNINTERPRETED } from "@modulo-smt/terms";
import { OffsetSolver } from "./solver.js";

/**
 * Uninterpreted functions with successor and predecessor: equalities `s = t + k` over the integers, with
 * `t + k` as arguments too. One congruence closure decides them, so it stands in for `euf()` and an arithmetic
 * solver together. It refuses inequalities, reals, and sums or multiples of unknowns.
 */
export function offsets(): TheoryPlugin {
  const base: TheoryPlugin<OffsetSolver> = {
    name: "offset-closure",
    signature: { theory: UNINTERPRETED },
    create: (host) => new OffsetSolver(host),
  };
  // Equalities must stay whole, since two bounds are outside the fragment.
  const { expandEquality: _, ...signature } = arithmetic;
  return {
    name: "offsets",
    signature,
    base,
    create(host) {
      const solver = host.solverOf(base);
      return { value: (term) => solver.value(term) };
    },
  };
}

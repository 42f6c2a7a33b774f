import { arithmetic, Real } from "@modulo-smt/arith";
import type { TheoryPlugin } from "@modulo-smt/plugin-api";
import { caseTables } from "./case-tables.js";
import { type LinearOptions, LinearSolver } from "./solver.js";

/** Linear arithmetic over the reals, by the simplex method. */
export function lra(options: LinearOptions = {}): TheoryPlugin<LinearSolver> {
  return {
    name: "lra",
    signature: arithmetic,
    sharing: { deduces: true, isConvex: (sort) => sort.is(Real) },
    preprocessors: [caseTables],
    nativeDistinct: 32,
    create: (host) => new LinearSolver(host, options),
  };
}

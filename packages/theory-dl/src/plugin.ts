import { arithmetic, Real } from "@modulo-smt/arith";
import type { TheoryPlugin } from "@modulo-smt/plugin-api";
import type { DifferenceOptions } from "./options.js";
import { boxing } from "./preprocess/boxing.js";
import { contraction } from "./preprocess/contraction.js";
import { DifferenceSolver } from "./solver.js";

/** Difference logic: comparisons of `x - y` or `x` with a constant, over the integers or the reals. */
export function dl(options: DifferenceOptions = {}): TheoryPlugin {
  return {
    name: "dl",
    signature: arithmetic,
    sharing: { deduces: true, isConvex: (sort) => sort.is(Real) },
    nativeDistinct: 32,
    preprocessors: [boxing, contraction],
    create: (host) => new DifferenceSolver(host, options),
  };
}

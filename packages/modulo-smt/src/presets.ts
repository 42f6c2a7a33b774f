import { modelBased } from "@modulo-smt/combination-model-based";
import type { TheoryPlugin } from "@modulo-smt/plugin-api";
import type { Problem, SolverOptions, Tuning } from "@modulo-smt/solver";
import { arrays } from "@modulo-smt/theory-arrays";
import { bv } from "@modulo-smt/theory-bv";
import { datatypes } from "@modulo-smt/theory-datatypes";
import { boxing, contraction, dl } from "@modulo-smt/theory-dl";
import { euf } from "@modulo-smt/theory-euf";
import { counting, lia } from "@modulo-smt/theory-lia";
import { lra } from "@modulo-smt/theory-lra";
import { tuneForArrays } from "./tuning/arrays.js";
import { differenceSearch } from "./tuning/dl.js";
import { eufFor } from "./tuning/euf.js";
import { unfitForIntegers } from "./tuning/lia.js";
import { needsRealSimplex, simplexSearch } from "./tuning/lra.js";

/** Every built-in theory. Of the arithmetic plugins, the cheapest that accepts a problem comes first. */
export function allTheories(): TheoryPlugin[] {
  const differences = { ...dl(), preprocessors: [boxing(), contraction()] };
  return [euf(), differences, lra(), lia(), bv(), counting(), arrays(), datatypes()];
}

/** Picks plugins and search options from features of the formula. */
function tune(problem: Problem): Tuning {
  const unfit = unfitForIntegers(problem);
  const isRealSimplex = unfit.length === 0 && needsRealSimplex(problem);
  if (isRealSimplex) unfit.push("dl");
  return {
    theories: [
      eufFor(problem),
      ...allTheories().filter(({ name }) => name !== "euf" && !unfit.includes(name)),
    ],
    search: isRealSimplex ? simplexSearch : unfit.includes("dl") ? undefined : differenceSearch(problem),
  };
}

/** Fills in every choice that `options` leaves open. Giving `theories` turns off the choice of plugins. */
export function preset(options: SolverOptions = {}): SolverOptions {
  return {
    ...options,
    theories: options.theories ?? allTheories(),
    combination: options.combination ?? modelBased(),
    tune:
      options.tune ??
      ((problem) => {
        const tuning = tuneForArrays(problem, tune(problem));
        return options.theories === undefined ? tuning : { search: tuning.search };
      }),
  };
}

import { createSolver } from "@modulo-smt/solver";
import { counting, int, lia, sum } from "@modulo-smt/theory-lia";

export const ints = (count, prefix = "x") => Array.from({ length: count }, (_, index) => int(prefix + index));

export const dot = (factors, unknowns) => sum(unknowns.map((unknown, index) => unknown.mul(factors[index])));

/** The engine checks every model against the formulas, so a `sat` needs no more checking. */
export function solve(formulas, options = {}) {
  const solver = createSolver({ theories: [lia(options), counting()] });
  solver.assert(...formulas);
  const result = solver.check({ maxWork: 3e8 });
  return { ...result, counts: solver.statistics() };
}

/** A seeded source of integers from `least` to `greatest`. */
export function randomIntegers(seed) {
  let state = seed;
  return (least, greatest) => {
    state = (state * 48271) % 2147483647;
    return least + (state % (greatest - least + 1));
  };
}

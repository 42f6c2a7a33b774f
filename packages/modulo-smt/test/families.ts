import { bool, fn, Int, int } from "modulo-smt";

/** Satisfiable, and quadratic for a strategy that makes an atom for each pair. */
export function simple(count) {
  const f = fn("f", [Int], Int);
  const xs = Array.from({ length: count + 1 }, (_, index) => int(`x${index}`));
  return xs.slice(0, -1).flatMap((x, index) => [f(x).ge(0), x.ge(0), x.ne(xs[index + 1])]);
}

/** Unsatisfiable, and exponential without new equality atoms. */
export function tower(height) {
  const f = fn("f", [Int, Int], Int);
  const [xs, ys] = ["x", "y"].map((name) => Array.from({ length: height }, (_, index) => int(name + index)));
  const choices = [xs, ys].flatMap((side) =>
    side.flatMap((term, index) => [bool(`p${index}`).or(term.eq(0)), bool(`p${index}`).implies(term.eq(1))]),
  );
  const [left, right] = [xs, ys].map((side) => side.reduce((below, term) => f(term, below)));
  return [...choices, left.ne(right)];
}

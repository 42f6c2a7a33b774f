import { and, bool, createSolver, distinct, or } from "@modulo-smt/solver";
import { constant, euf, fn, sort } from "@modulo-smt/theory-euf";

export const U = sort("U");
export const range = (count) => [...Array(count).keys()];
export const constants = (prefix, count, of = U) =>
  range(count).map((index) => constant(`${prefix}${index}`, of));

/** A solver with no preprocessing, so that the e-graph sees the formulas as they are. */
export function plainSolver(options = {}) {
  const plugin = { ...euf(options), preprocessors: [] };
  return createSolver({ theories: [plugin], eliminateVariables: false });
}

/** Asserts and checks, and gives the result together with the counters. */
export function solve(solver, formulas, options = {}) {
  solver.assert(formulas);
  return { ...solver.check(options), ...solver.statistics() };
}

/** Each link of a chain is equal by one of several routes, yet its ends differ. */
export function diamonds(length, routes) {
  const joints = constants("a", length + 1);
  const links = range(length).map((link) =>
    or(
      constants(`m${link}_`, routes).map((middle) =>
        and(joints[link].eq(middle), middle.eq(joints[link + 1])),
      ),
    ),
  );
  return [...links, joints[0].ne(joints[length])];
}

/** Two nests of one function, whose arguments are equal whichever way each choice goes, yet which differ. */
export function tower(height, of = U) {
  const f = fn("f", [of, of], of);
  const values = constants("v", 2, of);
  const columns = [constants("x", height, of), constants("y", height, of)];
  const choices = columns.flatMap((column) =>
    column.flatMap((item, floor) => [
      or(bool(`p${floor}`), item.eq(values[0])),
      or(bool(`p${floor}`).not(), item.eq(values[1])),
    ]),
  );
  const [left, right] = columns.map((column) => column.reduce((nest, item) => f(item, nest)));
  return [...choices, left.ne(right)];
}

export const oneOf = (term, values) => or(values.map((value) => term.eq(value)));

/** Different pigeons, each in one of the holes. */
export function pigeons(count, holeCount) {
  const birds = constants("bird", count);
  const holes = constants("hole", holeCount);
  return {
    birds,
    holes,
    formulas: [distinct(birds), distinct(holes), ...birds.map((bird) => oneOf(bird, holes))],
  };
}

/** Integers below a bound, from a seeded generator. */
export function seeded(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

import { Bool, bool, distinct, implies, or } from "@modulo-smt/solver";
import { euf, fn } from "@modulo-smt/theory-euf";
import { expect, test } from "vitest";
import { constants, oneOf, plainSolver, range, solve, U } from "./problems.js";

const [a, b, c, d] = constants("c", 4);
const f = fn("f", [U], U);
const g = fn("g", [U, U, U, U], U);
const p = fn("p", [U], Bool);
const goal = bool("goal");

test.each([
  ["an equality", [a.eq(b), b.eq(c)], f(a).eq(f(c))],
  ["a congruence of four arguments", [a.eq(b), c.eq(d)], g(a, c, b, d).eq(g(b, d, a, c))],
  ["a disequality, when the false atom moves", [a.ne(b), b.eq(c), a.eq(d)], c.ne(d)],
  ["a disequality, when the open atom moves", [b.eq(c), a.eq(d), a.ne(b)], c.ne(d)],
  ["a disequality from a distinct", [distinct(a, b, c), d.eq(c)], d.ne(a)],
  ["a true predicate", [p(a), a.eq(b)], p(b)],
  ["a false predicate", [p(a).not(), a.eq(b)], p(b).not()],
])("propagates %s", (_, facts, consequence) => {
  const result = solve(plainSolver(), [...facts, implies(consequence, goal)]);
  expect(result).toMatchObject({ status: "sat", decisions: 0 });
  expect(result.model.get(goal)).toBe(true);
});

test("a conflict cites only the literals that it needs", () => {
  const needed = [a.eq(b), f(b).eq(c), f(a).ne(c)];
  const result = plainSolver().check({ assume: [c.eq(d), ...needed, f(d).eq(a)] });
  expect(new Set(result.core)).toEqual(new Set(needed));
});

test("Boolean arguments have two values only", () => {
  const h = fn("h", [Bool], U);
  expect(solve(plainSolver(), [distinct(h(p(a)), h(a.eq(b)))]).status).toBe("sat");
  expect(solve(plainSolver(), [distinct(h(p(a)), h(a.eq(b)), h(goal))]).status).toBe("unsat");
});

test("a model gives functions their tables", () => {
  const { model } = solve(plainSolver(), [f(a).eq(b), f(b).eq(a), a.ne(b)]);
  expect(model.get(f).get(model.get(a))).toEqual(model.get(b));
  expect(model.get(f(f(a)))).toEqual(model.get(a));
  expect(model.get(a)).not.toEqual(model.get(b));
});

test("a distinct of 20,000 constants is one atom", () => {
  const many = constants("k", 20_000);
  const solver = plainSolver();
  const result = solve(solver, [distinct(many), oneOf(a, [many[7], many[19_999]])]);
  expect(result.status).toBe("sat");
  expect(result.variables).toBeLessThan(10);
  expect(solve(solver, [oneOf(a, [many[8], many[9]])]).status).toBe("unsat");
});

test("a term may be in any number of large distinct constraints", () => {
  const groups = range(100).map((index) => constants(`g${index}_`, 25));
  const solver = plainSolver();
  solver.assert(groups.map((group) => distinct(a, ...group)));
  expect(solver.check({ assume: [groups[98][0].eq(groups[99][0])] }).status).toBe("sat");
  expect(
    solver.check({
      assume: [
        b.eq(a),
        oneOf(
          b,
          groups.map((group) => group[3]),
        ),
      ],
    }).status,
  ).toBe("unsat");
});

test("overlapping distinct constraints propagate", () => {
  const [x, y, z] = constants("x", 3);
  const formulas = [distinct(a, b, c), distinct(x, y, z), x.eq(a), oneOf(y, [a, b]), oneOf(z, [a, b, c])];
  const result = solve(plainSolver(), formulas);
  expect(result.conflicts).toBe(0);
  expect(result.model.get(z)).toEqual(result.model.get(c));
});

test("so do two large ones", () => {
  const [keys, slots] = [constants("key", 30), constants("slot", 30)];
  const choices = keys.map((key, index) => oneOf(key, slots.slice(0, index + 1)));
  expect(solve(plainSolver(), [distinct(keys), distinct(slots), ...choices])).toMatchObject({
    status: "sat",
    decisions: 0,
  });
});

test("closes and explains terms that are 100,000 deep", () => {
  const nest = (leaf) => range(100_000).reduce((term) => f(term), leaf);
  const formulas = [nest(a).ne(nest(b)), or(a.eq(b), goal), or(a.eq(b), goal.not())];
  expect(solve(plainSolver(), formulas).status).toBe("unsat");
});

test("refuses a threshold that is no whole number", () => {
  expect(() => euf({ ackermannThreshold: -1 })).toThrow(/ackermannThreshold/);
});

import { modelBased } from "@modulo-smt/combination-model-based";
import { Bool, createSolver, or } from "@modulo-smt/solver";
import { checkTheory } from "@modulo-smt/testkit";
import { euf, fn } from "@modulo-smt/theory-euf";
import { Int, lia } from "@modulo-smt/theory-lia";
import { expect, test } from "vitest";
import { constants, diamonds, plainSolver, solve, tower, U } from "./problems.js";

const noLemmas = { ackermannThreshold: 0, transitivityThreshold: 0 };

test("without lemmas, both families take exponentially many steps", () => {
  for (const formulas of [diamonds(10, 2), tower(10)]) {
    const result = solve(plainSolver(noLemmas), formulas);
    expect(result.status).toBe("unsat");
    expect(result["euf.conflicts"] + result.explanations).toBeGreaterThanOrEqual(2 ** 10);
  }
});

test.each([2, 3])("transitivity lemmas refute 49 diamonds of %i routes", (routes) => {
  const result = solve(plainSolver({ ackermannThreshold: 0 }), diamonds(49, routes));
  expect(result).toMatchObject({ status: "unsat", "euf.ackermannLemmas": 0 });
  expect(result.conflicts).toBeLessThan(1000);
});

test("diamonds with a gap are satisfiable", () => {
  expect(solve(plainSolver(), diamonds(49, 3).toSpliced(20, 1)).status).toBe("sat");
});

test.each([1, 2, 10, 30, 99])("Ackermann lemmas refute the tower of height %i", (height) => {
  const result = solve(plainSolver({ transitivityThreshold: 0 }), tower(height));
  expect(result.status).toBe("unsat");
  expect(result["euf.ackermannLemmas"]).toBeLessThan(2 * height);
  expect(result.conflicts).toBeLessThan(15 * height);
});

test("they do so over the integers too", () => {
  const [low, high] = constants("v", 2, Int);
  const solver = createSolver({ theories: [euf(), lia()], combination: modelBased() });
  const result = solve(solver, [...tower(40, Int), low.lt(high)]);
  expect(result.status).toBe("unsat");
  expect(result.conflicts).toBeLessThan(2000);
});

test("lemmas made at the first chance keep the contract", () => {
  const eager = euf({ ackermannThreshold: 1, predicateThreshold: 1, transitivityThreshold: 1 });
  const operators = [fn("f", [U], U), fn("g", [U, Bool, U], U), fn("p", [U, U], Bool)].map(
    ({ operator }) => operator,
  );
  const report = checkTheory(eager, { sorts: [U], operators, formulas: 100 });
  expect(Math.min(report.sat, report.unsat)).toBeGreaterThan(5);
});

test("equalities common to all routes are learned before the search", () => {
  const result = solve(createSolver({ theories: [euf()] }), diamonds(49, 3));
  expect(result).toMatchObject({ status: "unsat", decisions: 0, "euf.commonEqualities": 49 });
});

test("a learned equality goes when its scope does, and needs every branch", () => {
  const [link, ends] = diamonds(1, 2);
  const solver = createSolver({ theories: [euf()] });
  solver.assert(ends);
  solver.push();
  expect(solve(solver, [link])).toMatchObject({ status: "unsat", "euf.commonEqualities": 1 });
  solver.pop();
  const [x, y] = constants("x", 2);
  expect(solve(solver, [or(link, x.eq(y))]).status).toBe("sat");
});

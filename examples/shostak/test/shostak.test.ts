import { arithmeticOperators, int, Real, real } from "@modulo-smt/arith";
import { createSolver } from "@modulo-smt/solver";
import { checkTheory } from "@modulo-smt/testkit";
import { expect, test } from "vitest";
import shostak from "../src/index.js";

const [a, b, c] = ["a", "b", "c"].map(real);

function solverWith(...formulas) {
  const solver = createSolver({ theories: [shostak()] });
  solver.assert(formulas);
  return solver;
}

test("keeps the plugin contract", () => {
  const operators = [arithmeticOperators["+"], arithmeticOperators["-"]];
  const report = checkTheory(shostak(), { sorts: [Real], operators, formulas: 100 });
  expect(Math.min(report.sat, report.unsat)).toBeGreaterThan(5);
});

test("two sides that canonize alike cannot differ", () => {
  const solver = solverWith(
    a.add(b.mul(3)).sub(c.mul(2)).eq(1),
    b.add(c).eq(0),
    a.add(b).ne(c.mul(4).add(1)),
  );
  expect(solver.check().status).toBe("unsat");
  expect(solver.statistics().decisions).toBe(0);
});

test("a model steers clear of every disequation", () => {
  const { model } = solverWith(a.eq(b.mul(2)), a.ne(0), b.ne(1), b.ne(c), a.ne(c)).check();
  expect(model.get(a.sub(b).eq(b))).toBe(true);
  expect(new Set([a, b, c].map((unknown) => String(model.get(unknown)))).size).toBe(3);
});

test.each([a.le(b), int("n").mul(2).ne(int("m"))])("refuses %s", (formula) => {
  expect(solverWith(formula).check()).toMatchObject({ status: "unknown", reason: "unsupported" });
});

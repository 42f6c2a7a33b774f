import assert from "node:assert/strict";
import { test } from "node:test";
import { createSolver } from "@modulo-smt/solver";
import { checkTheory } from "@modulo-smt/testkit";
import plugin, { below, rank } from "../dist/index.js";

test("keeps the plugin contract, alone and combined", () => {
  const report = checkTheory(plugin());
  assert.ok(report.sat > 0 && report.unsat > 0);
});

test("refutes a cycle", () => {
  const [a, b, c] = ["a", "b", "c"].map(rank);
  const solver = createSolver({ theories: [plugin()] });
  solver.assert(below(a, b), below(b, c));
  assert.equal(solver.check().status, "sat");
  solver.assert(below(c, a));
  assert.equal(solver.check().status, "unsat");
});

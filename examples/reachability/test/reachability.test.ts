import { createSolver } from "@modulo-smt/solver";
import { distinct, or } from "@modulo-smt/terms";
import { checkTheory } from "@modulo-smt/testkit";
import { expect, test } from "vitest";
import reachability, { node, reaches } from "../src/index.js";

test("keeps the plugin contract under every strategy", () => {
  const report = checkTheory(reachability());
  expect(report.strategies).toHaveLength(5);
  expect(Math.min(report.sat, report.unsat)).toBeGreaterThan(30);
});

test("a graph in which every node has a successor has a cycle", () => {
  const nodes = ["a", "b", "c", "d", "e"].map(node);
  const hasSuccessor = nodes.map((from) =>
    or(nodes.filter((to) => to !== from).map((to) => reaches(from, to))),
  );
  const solver = createSolver({ theories: [reachability()] });
  solver.assert(distinct(nodes), ...hasSuccessor.slice(1));
  const result = solver.check();
  expect(result.status === "sat" && nodes.every((from) => result.model.get(reaches(from, nodes[0])))).toBe(
    true,
  );
  solver.assert(hasSuccessor[0]);
  expect(solver.check().status).toBe("unsat");
});

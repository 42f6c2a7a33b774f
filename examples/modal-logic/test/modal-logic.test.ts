import { createSolver } from "@modulo-smt/solver";
import { checkTheory } from "@modulo-smt/testkit";
import { expect, test } from "vitest";
import modalLogic, { both, box, holds, neg, prop, world } from "../src/index.js";

const [p, q] = ["p0", "p1"].map(prop);
const implies = (premise, conclusion) => neg(both(premise, neg(conclusion)));
const diamond = (statement) => neg(box(neg(statement)));

function refute(statement) {
  const solver = createSolver({ theories: [modalLogic()] });
  solver.assert(holds(world("w"), neg(statement)));
  const result = solver.check();
  return result.status === "sat" ? result.model.get(world("w")) : result.status;
}

test("keeps the plugin contract", () => {
  const statement = (draw, depth) => {
    if (depth === 0) return draw.pick([p, q]);
    const part = () => statement(draw, draw.integer(0, depth - 1));
    return draw.pick([box, box, neg, (first) => both(first, part())])(part());
  };
  const report = checkTheory(modalLogic(), {
    formulas: 150,
    sorts: [],
    operators: [],
    atom: (draw) => holds(world("w"), draw.integer(0, 3) > 0 ? box(statement(draw, 2)) : statement(draw, 3)),
  });
  expect(Math.min(report.sat, report.unsat)).toBeGreaterThan(15);
});

test("proves the axiom K and a nested theorem", () => {
  expect(refute(implies(box(implies(p, q)), implies(box(p), box(q))))).toBe("unsat");
  expect(refute(implies(both(box(box(p)), diamond(diamond(q))), diamond(diamond(both(p, q)))))).toBe("unsat");
});

test("gives Kripke models against the axioms T and 4", () => {
  expect(refute(implies(box(p), p))).toEqual({ props: [], successors: [] });
  expect(refute(implies(box(p), box(box(p))))).toEqual({
    props: [],
    successors: [{ props: ["p0"], successors: [{ props: [], successors: [] }] }],
  });
});

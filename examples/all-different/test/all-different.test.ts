import { createSolver } from "@modulo-smt/solver";
import { Bool, bool } from "@modulo-smt/terms";
import { checkTheory } from "@modulo-smt/testkit";
import { expect, test } from "vitest";
import matching, { allDifferent } from "../src/index.js";

const range = (count) => [...Array(count).keys()];

test("keeps the plugin contract", () => {
  const report = checkTheory(matching(), {
    formulas: 150,
    atom(draw) {
      const [cells, values] = [draw.integer(1, 3), draw.integer(2, 3)];
      const entry = (cell, value) => (draw.integer(0, 5) === 0 ? draw.term(Bool) : bool(`x${cell}${value}`));
      if (draw.integer(0, 1) === 0) return entry(draw.integer(0, 2), draw.integer(0, 2));
      return allDifferent(range(cells).map((cell) => range(values).map((value) => entry(cell, value))));
    },
  });
  expect(Math.min(report.sat, report.unsat)).toBeGreaterThan(15);
});

test("refutes the pigeonhole problem without search", () => {
  const solver = createSolver({ theories: [matching()] });
  solver.assert(
    allDifferent(range(21).map((pigeon) => range(20).map((hole) => bool(`${pigeon} in ${hole}`)))),
  );
  expect(solver.check().status).toBe("unsat");
  expect(solver.statistics().decisions).toBe(0);
});

test("finds the 24 Latin squares of order 4 that have a given first row", () => {
  const holds = (row, column) => range(4).map((value) => bool(`${row} ${column} ${value}`));
  const solver = createSolver({ theories: [matching()] });
  for (const line of range(4)) {
    solver.assert(allDifferent(range(4).map((other) => holds(line, other))));
    solver.assert(allDifferent(range(4).map((other) => holds(other, line))));
  }
  solver.assert(range(4).map((column) => holds(0, column)[column]));
  const unknowns = range(16).flatMap((cell) => holds(cell >> 2, cell & 3));
  expect([...solver.solutions(unknowns)]).toHaveLength(24);
});

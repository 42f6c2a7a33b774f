import { createSolver, distinct } from "@modulo-smt/solver";
import { bitVec, bv } from "@modulo-smt/theory-bv";
import { expect, test } from "vitest";

test("a large distinct gets clauses only for the pairs that collide", () => {
  const words = Array.from({ length: 300 }, (_, index) => bitVec(`w${index}`, 12));
  const solver = createSolver({ theories: [bv()] });
  solver.assert(distinct(words), words[5].ule(words[200]));
  expect(solver.check().status).toBe("sat");
  expect(solver.statistics().variables).toBeLessThan((300 * 299) / 2);
  expect(solver.check({ assume: [words[200].ule(words[5])] }).status).toBe("unsat");
});

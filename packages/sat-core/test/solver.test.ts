import { SatSolver } from "@modulo-smt/sat-core";
import { expect, test } from "vitest";
import {
  bruteForce,
  load,
  pigeonhole,
  randomClauses,
  randomOptions,
  randomSource,
  rounds,
  satisfies,
} from "./helpers.js";

test("incremental use agrees with brute force", () => {
  for (let seed = 0; seed < rounds(600); seed++) {
    const random = randomSource(seed);
    const variables = 1 + random(10);
    const solver = new SatSolver(randomOptions(random));
    const clauses: number[][] = [];
    for (let step = 0; step < 5; step++) {
      const added = randomClauses(random, variables, variables, () => (random(15) === 0 ? 1 : 2 + random(3)));
      clauses.push(...added);
      load(variables, added, solver);
      const assumptions = Array.from({ length: random(4) }, () => random(2 * variables));
      const withUnits = (literals: number[]) => [...clauses, ...literals.map((literal) => [literal])];
      const result = solver.solve(assumptions);
      expect(result, `seed ${seed}`).toBe(bruteForce(variables, withUnits(assumptions)));
      if (result === "sat") expect(satisfies(solver, withUnits(assumptions))).toBe(true);
      else expect(bruteForce(variables, withUnits(solver.failedAssumptions()))).toBe("unsat");
    }
  }
});

test("every policy refutes the pigeonhole formula through reductions and restarts", () => {
  const { variableCount, clauses } = pigeonhole(7);
  for (const restarts of ["glue", "luby", "geometric", "inner-outer", "alternating"]) {
    const solver = load(variableCount, clauses, new SatSolver({ restarts }));
    expect(solver.solve()).toBe("unsat");
    expect(solver.statistics().restarts).toBeGreaterThan(0);
    expect(solver.statistics().forgottenClauses).toBeGreaterThan(0);
  }
});

test("a paused search can be abandoned", () => {
  const { variableCount, clauses } = pigeonhole(6);
  const guard = 2 * variableCount;
  const solver = load(
    variableCount + 1,
    clauses.map((clause) => [...clause, guard ^ 1]),
  );
  expect(solver.solve([guard], 500)).toBe("paused");
  solver.addClause([guard ^ 1]);
  expect(() => solver.resume()).toThrow("no paused search");
  expect(solver.solve()).toBe("sat");
  expect(solver.solve([0, guard])).toBe("unsat");
  expect(solver.failedAssumptions()).toEqual([guard]);
});

test("the clauses of retired guards are collected", () => {
  const random = randomSource(1);
  const solver = load(30, []);
  let lateWork = 0;
  for (let round = 0; round < 3000; round++) {
    const guard = 2 * solver.newVariable();
    for (const clause of randomClauses(random, 30, 20, () => 1 + random(3)))
      solver.addClause([...clause, guard ^ 1]);
    if (round === 2000) lateWork = solver.statistics().work;
    solver.solve([guard]);
    solver.addClause([guard ^ 1]);
  }
  expect((solver.statistics().work - lateWork) / 1000).toBeLessThan(1500);
});

test("phases, bumps and postponed variables steer the decisions", () => {
  const solver = load(4, []);
  const decided: number[] = [];
  solver.observer = { decide: (literal) => decided.push(literal) };
  solver.decideLast(0);
  solver.bump(0);
  solver.bump(2);
  solver.setPhase(4);
  solver.suggestDecision(6);
  expect(solver.solve()).toBe("sat");
  expect(decided).toEqual([6, 4, 3, 1]);
});

test("bad input is refused", () => {
  const solver = load(1, []);
  for (const literal of [2, -1, 0.5, Number.NaN])
    expect(() => solver.addClause([literal])).toThrow(RangeError);
  expect(() => solver.solve([2])).toThrow(RangeError);
  expect(() => solver.configure({ restart: "luby" })).toThrow('Unknown search option "restart"');
  for (const options of [{ restarts: "never" }, { restartInterval: 0 }, { decay: 0 }, { decay: "1" }]) {
    expect(() => solver.configure(options)).toThrow("cannot be");
  }
  expect(solver.solve()).toBe("sat");
});

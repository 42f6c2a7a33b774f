import { SatSolver } from "@modulo-smt/sat-core";
import { expect, test } from "vitest";
import { load, randomClauses, randomOptions, randomSource, rounds, satisfies } from "./helpers.js";

/** Enforces hidden clauses through every channel of the hook, as early or as late as chance has it. */
class HiddenClauses {
  solver: SatSolver;
  level = 0;
  reasons = new Map<number, number[]>();
  pausing = false;
  hidden: number[][];
  random: (bound: number) => number;
  laziness: number;

  constructor(hidden, random, options) {
    this.hidden = hidden;
    this.random = random;
    this.laziness = 1 + random(6);
    this.solver = new SatSolver(options, this);
  }

  propagate() {
    return this.enforce(false);
  }

  finalCheck() {
    expect(this.solver.trailSize).toBe(this.solver.variableCount);
    return this.enforce(true);
  }

  enforce(final: boolean) {
    const { solver, random } = this;
    if (this.level !== solver.level) throw new Error("levels out of step");
    solver.spend(3);
    if (solver.outOfBudget && !this.pausing) {
      this.pausing = true;
      solver.spend(-3);
      return "paused";
    }
    this.pausing = false;
    if (!final && random(this.laziness) > 0) return "done";
    for (const clause of this.hidden) {
      if (random(3000) === 0) solver.addClause(clause, true);
      if (clause.some((literal) => solver.value(literal) === 1)) continue;
      const open = clause.filter((literal) => solver.value(literal) === 0);
      const causes = clause.filter((literal) => solver.value(literal) === -1).map((literal) => literal ^ 1);
      if (open.length > 1) {
        if (random(200) === 0) solver.suggestDecision(open[0]);
      } else if (random(8) === 0) this.addAsLemma(clause);
      else if (open.length === 0) solver.conflict(causes);
      else if (random(4) > 0) {
        this.reasons.set(open[0], causes);
        solver.imply(open[0]);
      }
    }
    return "done";
  }

  addAsLemma(clause: number[]) {
    const { solver, random } = this;
    if (random(4) > 0 || solver.variableCount > 300) return solver.addClause(clause, random(4) > 0);
    const link = 2 * solver.newVariable();
    solver.addClause([link, ...clause.slice(0, 1)]);
    solver.addClause([link ^ 1, ...clause.slice(1)]);
  }

  explain(literal: number, reasons: number[]) {
    if (this.solver.levelOf(literal >> 1) === 0) throw new Error("asked to explain a fact");
    const causes = this.reasons.get(literal);
    if (causes === undefined) throw new Error("asked to explain twice");
    this.reasons.delete(literal);
    reasons.push(...causes);
    if (this.random(10) === 0) this.addAsLemma(this.hidden[this.random(this.hidden.length)]);
  }

  openLevel() {
    this.level++;
  }

  backtrack(level: number) {
    this.level = level;
  }

  phase(saved: number) {
    return saved ^ (this.random(10) === 0 ? 1 : 0);
  }
}

function run(seed: number, budget: number) {
  const random = randomSource(seed);
  const variables = seed % 20 === 0 ? 110 : 4 + random(60);
  const size = () => (random(variables * 4) === 0 ? 1 : random(20) === 0 ? 2 : 3 + (random(8) === 0 ? 2 : 0));
  const clauses = randomClauses(random, variables, Math.floor(variables * 4.1), size);
  const split = random(clauses.length);
  const theory = new HiddenClauses(clauses.slice(split), random, randomOptions(random));
  const solver = load(variables, clauses.slice(0, split), theory.solver);
  const reference = load(variables, clauses);
  for (let query = 0; query < 4; query++) {
    const assumptions = Array.from({ length: random(2) * random(6) }, () => random(2 * variables));
    let result = solver.solve(assumptions, budget);
    while (result === "paused") result = solver.resume(budget);
    expect(result, `seed ${seed}`).toBe(reference.solve(assumptions));
    if (result === "sat") {
      expect(satisfies(solver, [...clauses, ...assumptions.map((literal) => [literal])])).toBe(true);
    } else {
      expect(assumptions).toEqual(expect.arrayContaining(solver.failedAssumptions()));
      expect(reference.solve(solver.failedAssumptions())).toBe("unsat");
    }
  }
  return solver.statistics();
}

test("clauses hidden in a propagator give the verdicts, models and cores of plain clauses", () => {
  let explanations = 0;
  for (let seed = 0; seed < rounds(500); seed++) explanations += run(seed, Infinity).explanations;
  expect(explanations).toBeGreaterThan(1000);
});

test("pausing does not change the run", () => {
  for (let seed = 0; seed < rounds(60); seed++)
    expect(run(seed, 1 + (seed % 30))).toEqual(run(seed, Infinity));
});

import { SatSolver } from "@modulo-smt/sat-core";

/** A seeded source of integers below a bound. */
export function randomSource(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

export const rounds = (usual: number) => usual * Number(process.env.TEST_SCALE ?? 1);

export function randomClauses(random, variables: number, count: number, size: () => number): number[][] {
  return Array.from({ length: count }, () => Array.from({ length: size() }, () => random(2 * variables)));
}

export function randomOptions(random) {
  return {
    seed: random(100),
    restarts: ["glue", "luby", "geometric", "inner-outer", "alternating"][random(5)],
    restartInterval: 1 + random(20),
    phase: ["saved", "false", "target"][random(3)],
    randomDecisions: random(2) * 0.1,
    reduceInterval: 1 + random(3),
    keepLemmaSize: random(3) * 3,
  };
}

export function load(variables: number, clauses: number[][], solver = new SatSolver()) {
  while (solver.variableCount < variables) solver.newVariable();
  for (const clause of clauses) solver.addClause(clause);
  return solver;
}

export const satisfies = (solver, clauses: number[][]) =>
  clauses.every((clause) => clause.some((literal) => solver.value(literal) === 1));

export function bruteForce(variables: number, clauses: number[][]): "sat" | "unsat" {
  for (let bits = 0; bits < 1 << variables; bits++) {
    const holds = (literal: number) => ((bits >> (literal >> 1)) & 1) !== (literal & 1);
    if (clauses.every((clause) => clause.some(holds))) return "sat";
  }
  return "unsat";
}

export function pigeonhole(holes: number) {
  const sits = (pigeon: number, hole: number) => 2 * (pigeon * holes + hole);
  const clauses: number[][] = [];
  for (let pigeon = 0; pigeon <= holes; pigeon++) {
    clauses.push(Array.from({ length: holes }, (_, hole) => sits(pigeon, hole)));
    for (let other = 0; other < pigeon; other++) {
      for (let hole = 0; hole < holes; hole++) clauses.push([sits(pigeon, hole) ^ 1, sits(other, hole) ^ 1]);
    }
  }
  return { variableCount: (holes + 1) * holes, clauses };
}

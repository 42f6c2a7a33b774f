import { dratWriter, parseDimacs, printDimacs, SatSolver } from "@modulo-smt/sat-core";
import { expect, test } from "vitest";
import { load, pigeonhole, randomClauses, randomOptions, randomSource, rounds } from "./helpers.js";

/** Whether denying `clause` leads to a conflict by unit propagation alone. */
function hasUnitRefutation(database: number[][], clause: number[]): boolean {
  const isFalse: boolean[] = [];
  for (const literal of clause) isFalse[literal] = true;
  for (let changed = true; changed; ) {
    changed = false;
    for (const other of database) {
      const open = other.filter((literal) => !isFalse[literal]);
      if (open.length === 0) return true;
      if (open.length > 1 || isFalse[open[0] ^ 1]) continue;
      isFalse[open[0] ^ 1] = true;
      changed = true;
    }
  }
  return false;
}

/** Checks a proof strictly: each addition by unit propagation, each deletion against the database. */
function isRefutation(clauses: number[][], proof: string[]): boolean {
  const normal = (clause: number[]) => [...new Set(clause)].sort();
  const database = clauses.map(normal);
  const keys = database.map(String);
  for (const line of proof) {
    const clause = normal(parseDimacs(line.replace("d ", "")).clauses[0]);
    if (line.startsWith("d ")) {
      const index = keys.indexOf(String(clause));
      if (index < 0) return false;
      database.splice(index, 1);
      keys.splice(index, 1);
      continue;
    }
    if (!hasUnitRefutation(database, clause)) return false;
    if (clause.length === 0) return true;
    database.push(clause);
    keys.push(String(clause));
  }
  return false;
}

function prove(variables: number, clauses: number[][], options) {
  const proof: string[] = [];
  const solver = new SatSolver(options);
  solver.observer = dratWriter((line) => proof.push(line));
  return load(variables, clauses, solver).solve() === "unsat" ? proof : undefined;
}

test("refutations of random formulas check", () => {
  let refuted = 0;
  for (let seed = 0; seed < rounds(60); seed++) {
    const random = randomSource(seed);
    const variables = 5 + random(70);
    const clauses = randomClauses(random, variables, 5 * variables, () => (random(100) ? 3 : 1));
    const proof = prove(variables, clauses, randomOptions(random));
    if (proof === undefined) continue;
    refuted++;
    expect(isRefutation(clauses, proof), `seed ${seed}`).toBe(true);
  }
  expect(refuted).toBeGreaterThan(30);
});

test("a proof with deletions checks, and fails without its first half", () => {
  const { variableCount, clauses } = pigeonhole(6);
  const proof = prove(variableCount, clauses, { reduceInterval: 2 });
  expect(proof.some((line) => line.startsWith("d "))).toBe(true);
  expect(isRefutation(clauses, proof)).toBe(true);
  expect(isRefutation(clauses, proof.slice(proof.length / 2))).toBe(false);
});

test("DIMACS is read and written", () => {
  const cnf = parseDimacs("c note\np cnf 4 3\n1 -2\n 3 0 -1 0\r\n0\n%\n0\n");
  expect(cnf).toEqual({ variableCount: 4, clauses: [[0, 3, 4], [1], []] });
  expect(printDimacs(cnf)).toBe("p cnf 4 3\n1 -2 3 0\n-1 0\n0\n");
  expect(() => parseDimacs("1 0\n2 x 0")).toThrow('Line 2: "x"');
});

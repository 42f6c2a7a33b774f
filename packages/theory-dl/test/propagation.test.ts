import { Int, linearAtom, Real } from "@modulo-smt/arith";
import { Trail } from "@modulo-smt/plugin-api";
import { Rational, TermStore } from "@modulo-smt/terms";
import { dl } from "@modulo-smt/theory-dl";
import { expect, test } from "vitest";
import { seeded } from "./helpers.js";

const NODES = 7;
/** In the reference, a strict real bound is this much of a sixth tighter. */
const FINE = 1000n;

/** Floyd-Warshall on edges `to - from <= weight`. Gives `undefined` for a negative cycle. */
function distances(edges) {
  const table = Array.from({ length: NODES }, (_, from) =>
    Array.from({ length: NODES }, (_, to) => (from === to ? 0n : undefined)),
  );
  const offer = (from, to, weight) => {
    if (table[from][to] === undefined || weight < table[from][to]) table[from][to] = weight;
  };
  for (const { from, to, weight } of edges) offer(from, to, weight);
  for (let via = 0; via < NODES; via++) {
    for (let from = 0; from < NODES; from++) {
      for (let to = 0; to < NODES; to++) {
        if (table[from][via] !== undefined && table[via][to] !== undefined)
          offer(from, to, table[from][via] + table[via][to]);
      }
    }
  }
  return table.some((row, node) => row[node] < 0n) ? undefined : table;
}

/** Plays the search: adds atoms, decides and backtracks at random, and checks each report against the reference. */
function play(options, sort, seed) {
  const random = seeded(seed);
  const terms = new TermStore();
  const unknowns = Array.from({ length: NODES }, () => terms.fresh("x", sort));
  const edges = [];
  const assigned = [];
  const levelStarts = [];
  const tokens = new Map();
  const seen = new Set();
  const counts = { implied: 0, conflicts: 0, missed: 0 };
  let clash = undefined as number[] | undefined;
  let delivered = 0;
  const host = {
    terms,
    trail: new Trail(),
    oneShot: false,
    truthOf: (literal) => (assigned.includes(literal) ? 1 : assigned.includes(literal ^ 1) ? -1 : 0),
    conflict: (literals) => (clash = [...literals]),
    imply(literal, token) {
      expect(assigned).not.toContain(literal ^ 1);
      if (assigned.includes(literal)) return true;
      tokens.set(literal, { token, earlier: assigned.slice(0, delivered) });
      assigned.push(literal);
      counts.implied++;
      return true;
    },
    addLemma: (literals) => expect(isConsistent(literals.map((literal) => literal ^ 1))).toBe(false),
    isNeeded: () => true,
    spend() {},
    shouldPause: () => false,
  };
  const solver = dl(options).create(host);
  const isConsistent = (literals) => distances(literals.map((literal) => edges[literal])) !== undefined;

  function addAtom(step) {
    const reach = Math.min(NODES, 3 + (step >> 2));
    const from = random(reach - 1);
    const to = from + 1 + random(reach - 1 - from);
    // Late atoms bring new denominators, and sizes that neither an int32 nor a double can hold.
    const size = step > 25 && random(4) === 0 ? [1n, 2n ** 31n, 2n ** 60n][seed % 3] : 1n;
    const sixths = BigInt(random(9) - 4) * size * (sort === Real && step > 15 ? [6n, 3n, 2n][random(3)] : 6n);
    const form = {
      unknowns: [unknowns[from], unknowns[to]],
      coefficients: [Rational.ONE, Rational.MINUS_ONE],
      constant: Rational.of(-sixths, 6n),
    };
    const atom = linearAtom(terms, form, "<=");
    if (seen.has(atom)) return;
    seen.add(atom);
    edges.push(
      { from: to, to: from, weight: sixths * FINE },
      { from, to, weight: -sixths * FINE - (sort === Int ? 6n * FINE : 1n) },
    );
    solver.registerAtom(atom, edges.length - 2);
  }

  function backtrack(level) {
    delivered = assigned.length = levelStarts.splice(level)[0];
    solver.backtrack(level);
    host.trail.backtrack(level);
    for (const literal of tokens.keys()) if (!assigned.includes(literal)) tokens.delete(literal);
  }

  function settle() {
    do {
      while (delivered < assigned.length) solver.assertLiteral(assigned[delivered++]);
      solver.check("partial");
    } while (clash === undefined && delivered < assigned.length);
    if (clash !== undefined) {
      counts.conflicts++;
      expect(assigned).toEqual(expect.arrayContaining(clash));
      expect(isConsistent(clash)).toBe(false);
      clash = undefined;
      backtrack(levelStarts.length - 1);
      return;
    }
    const table = distances(assigned.map((literal) => edges[literal]));
    expect(table).toBeDefined();
    counts.missed += edges.filter(
      ({ from, to, weight }, literal) => table[from][to] <= weight && !assigned.includes(literal),
    ).length;
  }

  for (let step = 0; step < 50; step++) {
    for (let count = step === 0 ? 6 : random(3); count > 0; count--) addAtom(step);
    if (levelStarts.length > 0 && random(8) === 0) backtrack(random(levelStarts.length));
    settle();
    const literal = random(edges.length);
    if (host.truthOf(literal) !== 0) continue;
    levelStarts.push(assigned.length);
    host.trail.openLevel();
    solver.openLevel?.();
    assigned.push(literal);
    settle();
  }
  // Long after, and perhaps from another engine, a reason still cites only what came before.
  for (const [literal, { token, earlier }] of tokens) {
    const reasons = [];
    solver.explain(token, reasons);
    expect(earlier).toEqual(expect.arrayContaining(reasons));
    expect(isConsistent([...reasons, literal ^ 1])).toBe(false);
  }
  return counts;
}

function totals(options) {
  const sums = { implied: 0, conflicts: 0, missed: 0 };
  for (let seed = 1; seed <= 24; seed++) {
    const counts = play(options, seed % 2 ? Int : Real, seed);
    for (const name in sums) sums[name] += counts[name];
  }
  return sums;
}

test.each(["dense", "sparse"])(
  "exhaustive propagation in the %s engine implies what Floyd-Warshall does",
  (engine) => {
    const { implied, conflicts, missed } = totals({ engine, propagation: "exhaustive" });
    expect(implied).toBeGreaterThan(300);
    expect({ conflicts, missed }).toEqual({ conflicts: 0, missed: 0 });
  },
);

test("cheap propagation is sound, and leaves the rest to conflicts", () => {
  const { implied, conflicts } = totals({ engine: "sparse", propagation: "cheap" });
  expect(implied).toBeGreaterThan(100);
  expect(conflicts).toBeGreaterThan(0);
});

test.each(["dense", "sparse"])("without propagation the %s engine finds every negative cycle", (engine) => {
  const { implied, conflicts } = totals({ engine, propagation: "off" });
  expect(implied).toBe(0);
  expect(conflicts).toBeGreaterThan(50);
});

import { delayed } from "@modulo-smt/combination-delayed";
import { modelBased, modelEqualities } from "@modulo-smt/combination-model-based";
import { nelsonOppen } from "@modulo-smt/combination-nelson-oppen";
import { splitting } from "@modulo-smt/combination-splitting";
import { trace } from "@modulo-smt/solver";
import { euf } from "@modulo-smt/theory-euf";
import { lia } from "@modulo-smt/theory-lia";
import { array, BitVec, Bool, bitVec, createSolver, distinct, fn, Int, int, Real, real } from "modulo-smt";
import { describe, expect, test } from "vitest";
import { simple, tower } from "./families.js";
import { solve, worked } from "./worked.js";

/** Without elimination, the shared terms are those of the script. */
const run = (name, combination, modules = []) =>
  solve(worked(name), { theories: [euf(), lia()], combination, eliminateVariables: false, modules });

const convex = [
  "reset-flag-equality-chain-flag-on",
  "predicate-of-difference-chain-purified",
  "inequality-cycle-all-shared-equal",
];
const nonConvex = ["two-value-range-with-flag-on", "nonconvex-nested-splits"];

describe("Nelson-Oppen", () => {
  test.each(convex)("needs no interface atom on %s", (name) => {
    const counters = run(name, nelsonOppen());
    expect(counters).toMatchObject({ interfaceAtoms: 0, "combination.splits": 0 });
    expect(counters["combination.exchanged"]).toBeGreaterThan(0);
  });

  test("parts accidental ties over the reals without an atom", () => {
    const f = fn("f", [Real], Real);
    const xs = ["a", "b", "c", "d"].map(real);
    const solver = createSolver({ theories: [euf(), lia()], combination: nelsonOppen() });
    solver.assert(
      distinct(xs.map((x) => f(x))),
      ...xs.slice(1).map((x, index) => xs[index].le(x)),
      xs[3].sub(xs[0]).le(1),
    );
    expect(solver.check().status).toBe("sat");
    expect(solver.statistics().interfaceAtoms).toBe(0);
  });

  test("labels each equality with its origin", () => {
    const origins = new Set();
    run(convex[0], nelsonOppen(), [
      trace((step) => step.rule === "shared-equality" && origins.add(step.origin)),
    ]);
    expect([...origins].sort()).toEqual(["euf", "lia"]);
  });

  test.each(nonConvex)("splits on %s", (name) => {
    expect(run(name, nelsonOppen())["combination.splits"]).toBeGreaterThan(0);
  });
});

describe("delayed combination", () => {
  test.each([...convex, ...nonConvex])("has an atom for every pair on %s", (name) => {
    const { sharedTerms, ...counters } = run(name, delayed());
    expect(sharedTerms).toBeGreaterThan(2);
    expect(counters["combination.interfaceEqualities"]).toBe((sharedTerms * (sharedTerms - 1)) / 2);
  });

  test("pairs only terms of one sort, and none within one theory", () => {
    const p = fn("p", [Int, Int, Int, Real, Real], Bool);
    const solver = createSolver({ theories: [euf(), lia()], combination: delayed() });
    solver.assert(int("x").le(int("y")));
    expect(solver.check().status).toBe("sat");
    expect(solver.statistics().interfaceAtoms).toBe(0);
    solver.assert(p(int("x"), int("y"), int("z"), real("u"), real("v")));
    expect(solver.check().status).toBe("sat");
    expect(solver.statistics().interfaceAtoms).toBe(3 + 1);
  });

  test.each([{ deduce: false }, { deduce: false, emulateNelsonOppen: true }])(
    "lets no theory talk with %o",
    (options) => {
      const rules = new Set();
      const counters = run(convex[0], delayed(options), [trace((step) => rules.add(step.rule))]);
      expect(counters).toMatchObject({ verdict: "unsat", "combination.deductions": 0 });
      expect(rules).not.toContain("shared-equality");
    },
  );

  test("emulating Nelson-Oppen, decides interface equalities false only", () => {
    const equalities = new Set();
    const decided = [];
    const watch = trace((step) => {
      if (step.rule === "name" && step.text.startsWith("(= ")) equalities.add(step.variable);
      if (step.rule === "decide" && equalities.has(Math.abs(step.literal)))
        decided.push(Math.sign(step.literal));
    });
    const p = fn("p", [Real, Real, Real], Bool);
    const solver = createSolver({ combination: delayed({ emulateNelsonOppen: true }), modules: [watch] });
    solver.assert(p(real("a"), real("b"), real("c")));
    expect(solver.check().status).toBe("sat");
    expect(decided).toEqual([-1, -1, -1]);
  });
});

describe("model-based combination", () => {
  test.each([...convex, ...nonConvex])("makes a handful of atoms on %s", (name) => {
    expect(run(name, modelBased()).interfaceAtoms).toBeLessThanOrEqual(6);
  });

  test("parts ties rather than splitting on them", () => {
    const solver = createSolver({ combination: modelBased() });
    solver.assert(simple(99));
    expect(solver.check().status).toBe("sat");
    expect(solver.statistics().interfaceAtoms).toBeLessThan(2 * 99);
  });

  test("refutes a tower over the integers in few conflicts", () => {
    const solver = createSolver();
    solver.assert(tower(99));
    expect(solver.check().status).toBe("unsat");
    expect(solver.statistics().conflicts).toBeLessThan(2000);
  });

  test("tries a model equality true first", () => {
    const steps = [];
    run(nonConvex[0], modelBased(), [trace((step) => steps.push(step))]);
    const { variable } = steps.findLast(
      (step, index) =>
        step.rule === "name" &&
        step.text.startsWith("(= ") &&
        steps.slice(0, index).every(({ rule }) => rule !== "conflict"),
    );
    expect(steps.find((step) => step.rule === "decide" && Math.abs(step.literal) === variable).literal).toBe(
      variable,
    );
  });
});

/** The equality atoms that are made after the input is encoded, and those of them that no lemma brings. */
function lateEqualities(name, combination) {
  const steps = [];
  run(name, combination, [trace((step) => steps.push(step))]);
  const encoded = steps.findLastIndex(({ rule }) => rule === "clause");
  const late = steps.flatMap((step, index) =>
    index > encoded && step.rule === "name" && step.text.startsWith("(= ") ? [{ ...step, index }] : [],
  );
  const alone = late.filter(({ variable, index }) => {
    const next = steps.slice(index).find(({ rule }) => rule !== "name");
    return next.rule !== "split" || !next.clause.some((literal) => Math.abs(literal) === variable);
  });
  return { late, alone };
}

describe.each([
  ["model equalities", modelEqualities],
  ["splitting", splitting],
])("%s", (_, strategy) => {
  test.each(nonConvex)("makes each atom through a lemma on %s", (name) => {
    const { late, alone } = lateEqualities(name, strategy());
    expect(late.length).toBeGreaterThan(0);
    expect(alone).toEqual([]);
  });
});

test("the other strategies make atoms without a lemma", () => {
  expect(lateEqualities(nonConvex[0], modelBased()).alone).not.toEqual([]);
});

test("a guess that every theory accepts never becomes an atom", () => {
  const f = fn("f", [Int], Int);
  const [x, y] = [int("x"), int("y")];
  const solver = createSolver({ combination: modelEqualities({ cheapEqualities: false }) });
  solver.assert(x.ge(1), x.le(1), y.ge(1), y.le(1), f(x).ge(3), f(y).le(5));
  expect(solver.check().status).toBe("sat");
  expect(solver.statistics()["combination.modelEqualities"]).toBeGreaterThan(0);
  expect(solver.statistics().interfaceAtoms).toBe(0);
  solver.assert(f(y).le(2));
  expect(solver.check().status).toBe("unsat");
});

describe.each([modelBased, modelEqualities, nelsonOppen, delayed, splitting])("%o", (strategy) => {
  test("joins three separate solvers, with each variable shared by two", () => {
    const [i, j] = [int("i"), int("j")];
    const [a, b] = [bitVec("a", 4), bitVec("b", 4)];
    const encode = fn("encode", [Int], BitVec(4));
    const table = array("table", BitVec(4), Int);
    const solver = createSolver({ combination: strategy(), eliminateVariables: false });
    solver.assert(
      i.le(j),
      a.eq(encode(i).add(1)),
      b.sub(1).eq(encode(j)),
      table.select(a).lt(table.select(b)),
    );
    expect(solver.check().status).toBe("sat");
    solver.assert(j.le(i));
    expect(solver.check().status).toBe("unsat");
    const counters = Object.keys(solver.statistics()).map((name) => name.split(".")[0]);
    expect(counters).toEqual(expect.arrayContaining(["euf", "bv"]));
  });

  test("knows the size of a finite sort", () => {
    const f = fn("f", [BitVec(1)], Int);
    const values = ["a", "b", "c"].map((name) => f(bitVec(name, 1)));
    const solver = createSolver({ combination: strategy() });
    solver.assert(values[0].lt(values[1]));
    expect(solver.check().status).toBe("sat");
    solver.assert(values[1].lt(values[2]));
    expect(solver.check().status).toBe("unsat");
  });
});

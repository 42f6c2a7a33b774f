import { readFileSync } from "node:fs";
import { ackermann } from "@modulo-smt/ackermann";
import { modelBased } from "@modulo-smt/combination-model-based";
import { createSolver } from "@modulo-smt/solver";
import { TermStore } from "@modulo-smt/terms";
import { euf } from "@modulo-smt/theory-euf";
import { lia } from "@modulo-smt/theory-lia";
import { Bool, fn, Int, int, runScript } from "modulo-smt";
import { describe, expect, test } from "vitest";

const f = fn("f", [Int], Int);
const h = fn("h", [Int], Int);
const [x, y, z, w, a, b, c, d] = [..."xyzwabcd"].map(int);

/** The example of Bruttomesso et al., with 6 shared variables. */
const costExample = [
  ...[w.eq(h(x)), a.eq(h(y)), c.eq(f(z)), d.eq(f(b)), f(c).eq(f(b)), w.eq(f(d)), c.eq(d).not()],
  ...[x.ge(y), x.le(y), z.eq(w.sub(a)), b.eq(0)],
];

/** Runs the preprocessor alone on formulas as written. */
function preprocess(formulas, rule) {
  const terms = new TermStore();
  const counts = {};
  const weighings = [];
  const batch = {
    terms,
    assertions: formulas.map((formula) => terms.intern(formula)),
    extendModel() {},
    count: (name, amount) => Object.assign(counts, { [name.replace("ackermann.", "")]: amount }),
  };
  ackermann({ rule, onWeighing: (weighing) => weighings.push(weighing) }).run(batch);
  const left = terms.subterms(batch.assertions).map((term) => terms.operator(term).name);
  return { counts, weighings, left };
}

function solverWith(rule) {
  return createSolver({
    theories: [euf(), lia()],
    combination: modelBased(),
    preprocessors: [ackermann({ rule })],
  });
}

describe("the cost example", () => {
  test("expanding everything takes 7 implications", () => {
    const { counts, left } = preprocess(costExample, "all");
    expect(counts).toEqual({ functions: 2, applications: 6, implications: 7 });
    expect(left).not.toContain("f");
    expect(left).not.toContain("h");
  });

  test("decide weighs 12 new equalities against 15 interface equalities, and expands", () => {
    const { counts, weighings } = preprocess(costExample, "decide");
    expect(weighings).toEqual([{ functions: ["h", "f"], saving: 15, price: 12 }]);
    expect(counts.functions).toBe(2);
  });

  test("partial finds gains of 10, -1 and 3, then -7, and expands only h", () => {
    const { counts, weighings, left } = preprocess(costExample, "partial");
    const gains = weighings.map(({ functions, saving, price }) => `${functions.join("")} ${saving - price}`);
    expect(gains.slice(0, 3).sort()).toEqual(["f -1", "h 10", "hf 3"]);
    expect(weighings.slice(3)).toEqual([{ functions: ["f"], saving: 3, price: 10 }]);
    expect(weighings.find(({ functions }) => functions.join() === "h").price).toBe(2);
    expect(counts).toEqual({ functions: 1, applications: 2, implications: 1 });
    expect(left).toContain("f");
  });
});

test("k applications give k(k-1)/2 implications", () => {
  for (const count of [3, 4, 8]) {
    const formulas = [x, y, z, w, a, b, c, d].slice(0, count).map((argument) => f(argument).ge(0));
    expect(preprocess(formulas, "all").counts.implications).toBe((count * (count - 1)) / 2);
  }
});

test("arguments that cannot be equal need no implication", () => {
  const table = Array.from({ length: 2000 }, (_, index) => f(index).ge(x));
  expect(preprocess(table, "all").counts.implications).toBe(0);
  expect(preprocess([f(x.add(1)).ge(f(x.add(2)))], "all").counts.implications).toBe(0);
});

test("the cost rules leave functions that share nothing", () => {
  for (const rule of ["decide", "partial"]) expect(preprocess([f(x).ne(f(y))], rule).counts).toEqual({});
});

test("an unknown rule is refused", () => {
  expect(() => ackermann({ rule: "some" })).toThrow(/all, decide or partial/);
});

describe.each(["all", "decide", "partial"])("with the rule %s", (rule) => {
  test("models have tables for nested functions and predicates", () => {
    const p = fn("p", [Int, Bool], Bool);
    const solver = solverWith(rule);
    solver.assert(f(f(x)).eq(x.add(1)), f(x).gt(h(x).add(5)), p(f(x), true), p(y, x.gt(0)).not(), x.gt(0));
    const { model } = solver.check();
    const table = model.get(f);
    expect(table.get(table.get(model.get(x)))).toBe(model.get(x) + 1n);
    expect(model.get(p).get(model.get(f(x)), true)).toBe(true);
    expect(model.get(y)).not.toBe(model.get(f(x)));
  });

  test("later assertions, assumptions and scopes meet the same function", () => {
    const solver = solverWith(rule);
    solver.assert(f(x).eq(1), x.le(y));
    expect(solver.check().status).toBe("sat");
    const [other, tie] = [f(y).eq(2), y.le(x)];
    expect(solver.check({ assume: [other, tie, z.ge(0)] }).core).toEqual([other, tie]);
    solver.push();
    solver.assert(other, tie);
    expect(solver.check().status).toBe("unsat");
    solver.pop();
    expect(solver.check({ assume: [other] }).status).toBe("sat");
  });

  test.each([
    "ackermann-cost-original",
    "three-applications-ackermann-constraints",
    "bool-arguments-have-only-two-values",
    "three-theories-read-over-write-under-function",
    "nonconvex-nested-splits",
  ])("%s keeps its verdict", (name) => {
    const text = readFileSync(
      new URL(`../../modulo-smt/test/cases/worked/${name}.smt2`, import.meta.url),
      "utf8",
    );
    expect(runScript(text, { preprocessors: [ackermann({ rule })] }).trim()).toBe(
      /:status (\w+)/.exec(text)[1],
    );
  });
});

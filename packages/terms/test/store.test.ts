import { Int, int } from "@modulo-smt/arith";
import {
  and,
  Bool,
  bool,
  constant,
  declareFunction,
  declareSort,
  defineFunction,
  distinct,
  Evaluator,
  Interpretation,
  implies,
  ite,
  LimitError,
  Model,
  not,
  or,
  Rewriter,
  SortError,
  TermStore,
  xor,
} from "@modulo-smt/terms";
import fc from "fast-check";
import { expect, test } from "vitest";

const [p, q, r] = ["p", "q", "r"].map(bool);

test("equal expressions become one term, and a name with another sort does not", () => {
  const terms = new TermStore();
  expect(terms.intern(bool("p").and(q))).toBe(terms.intern(and(p, bool("q"))));
  expect(terms.intern(int("p"))).not.toBe(terms.intern(p));
  expect(terms.intern(constant("a", declareSort("Int")))).not.toBe(terms.intern(int("a")));
});

test("a sort mistake names the sorts", () => {
  const f = declareFunction("f", [Int], Bool);
  expect(() => p.eq(int("x"))).toThrow("Expected an expression of sort Bool, got one of sort Int");
  expect(() => f(1, 2)).toThrow("f takes 1 arguments, not 2");
  expect(() => and(p, 1)).toThrow(SortError);
  expect(() => and(p, undefined)).toThrow(SortError);
  expect(() => ite(p, 1, 2)).toThrow("Int.from(1)");
  expect(() => distinct(p, int("x"))).toThrow("(Bool Int)");
});

test("simplifying keeps the value of a formula in every model", () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(p, q, r, p, q, r, Bool.from(true), Bool.from(false)),
      tie("formula").map(not),
      fc.array(tie("formula"), { maxLength: 3 }).map((args) => and(args)),
      fc.array(tie("formula"), { maxLength: 3 }).map((args) => or(args)),
      fc.array(tie("formula"), { maxLength: 3 }).map((args) => distinct(args)),
      fc.tuple(tie("formula"), tie("formula")).map(([a, b]) => xor(a, b)),
      fc.tuple(tie("formula"), tie("formula")).map(([a, b]) => implies(a, b)),
      fc.tuple(tie("formula"), tie("formula")).map(([a, b]) => a.eq(b)),
      fc.tuple(tie("formula"), tie("formula"), tie("formula")).map(([a, b, c]) => ite(a, b, c)),
    ),
  }));
  fc.assert(
    fc.property(formula, (expression) => {
      const [input, target] = [new TermStore(), new TermStore()];
      const simplified = new Rewriter(input, { target }).rewrite(input.intern(expression));
      for (let bits = 0; bits < 8; bits++) {
        const interpretation = new Interpretation();
        for (const [index, { operator }] of [p, q, r].entries()) {
          interpretation.assign(operator, (bits & (1 << index)) !== 0);
        }
        expect(new Evaluator(target, interpretation).evaluate(simplified)).toBe(
          new Model(interpretation).get(expression),
        );
      }
    }),
    { seed: 2, numRuns: 400 },
  );
});

test("applications to literals fold, unless their value depends on the model", () => {
  const theory = { name: "toy", package: "toy" };
  const free = defineFunction({ name: "free", theory, domain: [Int], range: Int });
  const twice = defineFunction({
    name: "twice",
    theory,
    domain: [Int],
    range: Int,
    evaluate: ([n]) => 2n * n,
  });
  const alias = defineFunction({
    name: "alias",
    theory,
    domain: [Int],
    range: Int,
    evaluate: ([n], application) => application.tableOf(free.operator).get(n),
  });
  const terms = new TermStore();
  const three = terms.literal(Int, 3n);
  expect([twice, alias, free].map(({ operator }) => terms.value(terms.apply(operator, [three])))).toEqual([
    6n,
    undefined,
    undefined,
  ]);
});

test("truncating forgets terms, literals and operators, and keeps the rest", () => {
  const terms = new TermStore();
  const kept = terms.intern(int("x").le(1));
  const size = terms.size;
  for (let round = 0; round < 3; round++) {
    const made = Array.from({ length: 200 }, (_, index) =>
      terms.intern(int(`y${round}_${index}`).le(index + round)),
    );
    expect(terms.value(terms.argument(made[7], 1))).toBe(BigInt(7 + round));
    expect(terms.operator(terms.argument(made[7], 0)).name).toBe(`y${round}_7`);
    terms.truncate(size);
    expect(terms.intern(int("x").le(1))).toBe(kept);
    expect(terms.size).toBe(size);
  }
});

test("interning, rewriting, evaluating and printing work at any depth", () => {
  let deep = p;
  for (let index = 0; index < 100_000; index++) deep = index % 2 ? deep.xor(q) : deep.not();
  const terms = new TermStore();
  const term = terms.intern(deep);
  expect(terms.subterms([term])).toHaveLength(100_002);
  expect(new Rewriter(terms, { target: new TermStore() }).rewrite(term)).toBeGreaterThan(1);
  expect(new Model(new Interpretation()).get(deep)).toBe(false);
  expect(String(deep)).toMatch(/^\(xor \(not .*\.\.\.$/);
});

test("a store refuses to grow past its limit", () => {
  expect(() => new TermStore(4).intern(and(p, q, r))).toThrow(LimitError);
});

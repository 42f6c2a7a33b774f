import { Int, int, linearForm, Real, readAtom, real, sum } from "@modulo-smt/arith";
import { Evaluator, Interpretation, Rational, Rewriter, TermStore } from "@modulo-smt/terms";
import { describe, expect, test } from "vitest";

const [x, y, z] = ["x", "y", "z"].map(int);
const [r, s] = ["r", "s"].map(real);

function simplifier() {
  const input = new TermStore();
  const terms = new TermStore();
  const rewriter = new Rewriter(input, { target: terms });
  return { input, terms, simplify: (expression) => rewriter.rewrite(input.intern(expression)) };
}

describe("canonical atoms", () => {
  test("equivalent and complementary comparisons share an atom", () => {
    const { terms, simplify } = simplifier();
    const atom = simplify(x.sub(y).le(2));
    expect(simplify(y.mul(2).add(5).ge(x.mul(2)))).toBe(atom);
    expect(simplify(x.lt(y.add(3)))).toBe(atom);
    expect(simplify(y.le(x.sub(3)))).toBe(terms.not(atom));
    expect(simplify(r.div(2).lt(s))).toBe(terms.not(simplify(s.mul(2).le(r))));
  });

  test("an integer equality fails the GCD test", () => {
    const { terms, simplify } = simplifier();
    expect(simplify(x.mul(2).add(y.mul(4)).eq(7))).toBe(terms.false);
    expect(simplify(x.toReal().eq(0.5))).toBe(terms.false);
  });

  test("equalities of two unknowns keep that shape", () => {
    const { terms, simplify } = simplifier();
    expect(simplify(x.add(1).eq(y.add(1)))).toBe(terms.equation(simplify(x), simplify(y)));
    expect(simplify(x.mul(3).eq(6))).toBe(terms.equation(simplify(x), simplify(Int.from(2))));
  });

  test("an atom reads back with coprime coefficients", () => {
    const { terms, simplify } = simplifier();
    const atom = readAtom(terms, simplify(r.mul(-0.5).add(s.mul("1/3")).le(1)));
    expect([atom.coefficients.join(), atom.relation, String(atom.bound)]).toEqual(["3,-2", ">=", "-6"]);
  });
});

test("deep shared sums take linear space", () => {
  const { terms, simplify } = simplifier();
  let total = x;
  for (let index = 0; index < 20_000; index++) total = total.sub(int(`v${index}`));
  expect(linearForm(terms, simplify(total.add(total))).unknowns).toHaveLength(20_001);
  expect(terms.size).toBeLessThan(80_000);
});

test("simplification keeps the sort and value of random terms", () => {
  let state = 1;
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  const pick = (options) => options[below(options.length)]();
  const number = () => (below(8) === 0 ? 2n ** 53n - BigInt(below(3)) : BigInt(below(13) - 6));
  const integer = (depth) =>
    depth === 0
      ? pick([() => x, () => y, () => z, () => Int.from(number()), () => int(`v${below(30)}`)])
      : pick([
          () => sum(Array.from({ length: 1 + below(5) }, () => integer(depth - 1))),
          () => integer(depth - 1).sub(integer(depth - 1)),
          () => integer(depth - 1).mul(integer(0)),
          () => integer(depth - 1).div(number() || 1),
          () => integer(depth - 1).mod(number() || 1),
          () => integer(depth - 1).abs(),
          () => rational(depth - 1).toInt(),
        ]);
  const rational = (depth) =>
    depth === 0
      ? pick([() => r, () => s, () => Real.from(Rational.of(number(), 4n))])
      : pick([
          () => rational(depth - 1).add(rational(depth - 1)),
          () => rational(depth - 1).neg(),
          () => rational(depth - 1).div(number() || 1),
          () => integer(depth - 1).toReal(),
        ]);
  for (let round = 0; round < 3000; round++) {
    const side = below(2) === 0 ? integer : rational;
    const expression = pick([
      () => side(4),
      () => side(below(4))[["le", "lt", "ge", "gt", "eq"][below(5)]](side(below(3))),
      () => integer(2).isDivisibleBy(1 + below(4)),
      () => rational(2).isInt(),
    ]);
    const values = new Interpretation();
    for (const unknown of [x, y, z]) values.assign(unknown.operator, BigInt(below(9) - 4));
    for (let index = 0; index < 30; index++) values.assign(int(`v${index}`).operator, BigInt(below(5)));
    for (const unknown of [r, s]) values.assign(unknown.operator, Rational.of(below(9) - 4, 2));
    const { input, terms, simplify } = simplifier();
    const simplified = simplify(expression);
    expect(terms.sort(simplified)).toBe(expression.sort);
    expect(new Evaluator(terms, values).evaluate(simplified), String(expression)).toEqual(
      new Evaluator(input, values).evaluate(input.intern(expression)),
    );
  }
});

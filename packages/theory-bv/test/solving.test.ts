import { modelBased } from "@modulo-smt/combination-model-based";
import { createSolver } from "@modulo-smt/solver";
import { distinct, ite, SortError } from "@modulo-smt/terms";
import { BitVec, bitVec, bv } from "@modulo-smt/theory-bv";
import { euf, fn } from "@modulo-smt/theory-euf";
import { expect, test } from "vitest";

const [x, y, z] = ["x", "y", "z"].map((name) => bitVec(name, 64));

function solve(...formulas) {
  const solver = createSolver({ theories: [bv(), euf()], combination: modelBased() });
  solver.assert(...formulas);
  return { ...solver.check(), statistics: solver.statistics() };
}

test("factors a number", () => {
  const [p, q] = [bitVec("p", 16), bitVec("q", 16)];
  const { model } = solve(p.mul(q).eq(251 * 241), p.umulOverflows(q).not(), p.ugt(1), q.ugt(p));
  expect([model.get(p), model.get(q)]).toEqual([241n, 251n]);
});

test("values are exact at any width", () => {
  const wide = bitVec("wide", 200);
  const { model } = solve(
    wide
      .mul(3)
      .add(1)
      .eq(2n ** 199n),
    wide.lshr(wide.urem(4)).ne(0),
  );
  expect(BigInt.asUintN(200, 3n * model.get(wide) + 1n)).toBe(2n ** 199n);
});

test.each([
  ["reassociation", x.mul(y.mul(y.add(x))), y.mul(x.mul(x.add(y)))],
  ["distribution", x.mul(y.add(z)), x.mul(y).add(z.mul(x))],
  ["squares", x.add(y).mul(x.sub(y)), x.mul(x).sub(y.mul(y))],
  ["shifts and complements", x.shl(3).mul(y.not()), x.mul(y).add(x).mul(-8)],
  ["slices", x.extract(63, 20).concat(x.extract(19, 0)), x.rotateLeft(7).rotateRight(7)],
  ["masks", x.and(0xffff).or(x.lshr(16).shl(16)), x],
])("%s are proved without a circuit", (_, left, right) => {
  const { status, statistics } = solve(left.ne(right));
  expect(status).toBe("unsat");
  expect(statistics["bv.gates"] ?? 0).toBe(0);
});

test("an even coefficient is not inverted", () => {
  expect(solve(x.mul(2).eq(1)).status).toBe("unsat");
  expect(solve(x.mul(2).eq(2), x.ne(1)).model.get(x)).toBe(2n ** 63n + 1n);
});

test("a narrow problem is decided without search", () => {
  const [a, b] = [bitVec("a", 8), bitVec("b", 8)];
  const { status, statistics } = solve(a.udiv(b).mul(b).add(a.urem(b)).ne(a));
  expect([status, statistics["bv.truthTables"]]).toEqual(["unsat", 1]);
});

test("functions see that the sorts are finite", () => {
  const f = fn("f", [BitVec(2)], BitVec(8));
  const results = (count: number) => Array.from({ length: count }, (_, index) => f(bitVec(`a${index}`, 2)));
  expect(solve(distinct(results(4))).status).toBe("sat");
  expect(solve(distinct(results(5))).status).toBe("unsat");
});

test("a function inside a condition stays a function", () => {
  const f = fn("f", [BitVec(8)], BitVec(8));
  const [a, b] = [bitVec("a", 8), bitVec("b", 8)];
  expect(solve(a.ule(b), b.ule(a), ite(f(a).ult(f(b)), a, b.not()).ugt(b.not())).status).toBe("unsat");
});

test("a constant that occurs only in a condition gets its value", () => {
  expect(solve(ite(z.ugt(7), x, y).ugt(y)).model.get(z)).toBeGreaterThan(7n);
});

test("deep terms need no deep stack", () => {
  const [a, b] = [bitVec("a", 4), bitVec("b", 4)];
  let term = a;
  for (let depth = 0; depth < 2000; depth++)
    term = term
      .not()
      .rotateLeft(1)
      .add(depth % 50 ? 0 : b)
      .xor(depth % 7);
  expect(solve(term.eq(5), b.eq(0)).status).toBe("sat");
});

test("widths and operands are checked", () => {
  const byte = bitVec("byte", 8);
  expect(byte.add(-128).width).toBe(8);
  const mistakes = [
    () => BitVec(0),
    () => byte.add(x),
    () => byte.add(256),
    () => byte.add(-129),
    () => byte.add(0.5),
    () => byte.extract(8, 0),
    () => byte.extract(2, 3),
    () => byte.repeat(0),
    () => byte.zeroExtend(-1),
  ];
  for (const mistake of mistakes) expect(mistake).toThrow(SortError);
});

import { createSolver } from "@modulo-smt/solver";
import { and, or } from "@modulo-smt/terms";
import { bitVec, bv } from "@modulo-smt/theory-bv";
import { expect, test } from "vitest";

const bySearch = () => createSolver({ theories: [bv({ truthTable: false })], eliminateVariables: false });

test("an equality that was only positive keeps its meaning when it is denied later", () => {
  const [x, y] = [bitVec("x", 16), bitVec("y", 16)];
  const solver = bySearch();
  solver.assert(or(x.eq(y), x.ult(9)), x.ule(y), y.ule(x));
  expect(solver.check().status).toBe("sat");
  solver.assert(x.ne(y));
  expect(solver.check().status).toBe("unsat");
});

test("chains of equal slices take few conflicts", () => {
  const [a, pad] = [bitVec("a", 128), bitVec("pad", 32)];
  const words = Array.from({ length: 12 }, (_, index) => bitVec(`v${index}`, 128));
  const solver = bySearch();
  for (const word of words) solver.assert(word.extract(95, 64).ne(word.extract(63, 32)));
  const overlaps = (word) =>
    and(
      a.extract(127, 32).eq(word.extract(127, 64).concat(pad)),
      a.extract(95, 0).eq(pad.concat(word.extract(63, 0))),
    );
  solver.assert(or(words.map(overlaps)));
  expect(solver.check({ maxWork: 2e7 }).status).toBe("unsat");
  expect(solver.statistics()["bv.transitivityLemmas"]).toBeGreaterThan(0);
});

test("search agrees with the truth table on growing sets of equalities", () => {
  let state = 1;
  const random = (bound: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
  const nibbles = ["p", "q", "r", "s"].map((name) => bitVec(name, 4));
  const nibble = () => (random(8) === 0 ? nibbles[random(4)].add(random(3)) : nibbles[random(4)]);
  const byte = () =>
    nibble()
      .concat(nibble())
      .rotateLeft(random(3) === 0 ? 2 : 0);
  const atom = () => (random(3) === 0 ? byte().ne(byte()) : byte().eq(byte()));
  const verdicts = { sat: 0, unsat: 0 };
  let lemmas = 0;
  for (let round = 0; round < 20 * Number(process.env.TEST_SCALE ?? 1); round++) {
    const solver = bySearch();
    const formulas = [];
    for (let step = 0; step < 3; step++) {
      const added = Array.from({ length: 5 }, () => or(atom(), atom()));
      formulas.push(...added);
      solver.assert(...added);
      const reference = createSolver({ theories: [bv()] });
      reference.assert(...formulas);
      const { status } = solver.check();
      expect(status, `round ${round}`).toBe(reference.check().status);
      verdicts[status]++;
    }
    lemmas += solver.statistics()["bv.transitivityLemmas"] ?? 0;
  }
  expect(Math.min(verdicts.sat, verdicts.unsat, lemmas)).toBeGreaterThan(0);
});

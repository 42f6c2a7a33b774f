import { modelBased } from "@modulo-smt/combination-model-based";
import { createSolver } from "@modulo-smt/solver";
import { or } from "@modulo-smt/terms";
import { euf, fn } from "@modulo-smt/theory-euf";
import { Int, lia, real } from "@modulo-smt/theory-lia";
import { describe, expect, test } from "vitest";
import { dot, ints, randomIntegers, solve } from "./helpers.js";

const [x, y, z] = ints(3);

describe("division", () => {
  test("is Euclidean", () => {
    const { model } = solve([x.between(-17, -17), y.eq(x.div(-5)), z.eq(x.mod(-5))]);
    expect([model.get(y), model.get(z)]).toEqual([4n, 3n]);
  });

  test("by zero is a function of the dividend", () => {
    expect(solve([x.div(0).ne(y.div(0))]).status).toBe("sat");
    expect(solve([x.between(y, y), x.div(0).ne(y.div(0))]).status).toBe("unsat");
  });

  test("by an unknown is refused", () => {
    expect(solve([x.div(y).eq(3)])).toMatchObject({ status: "unknown", reason: "unsupported" });
  });
});

describe("unbounded problems end", () => {
  const [r, s] = ["r", "s"].map(real);
  test.each([
    ["nested quotients", "unsat", [x.div(60).div(24).ne(x.div(1440))]],
    [
      "nested remainders",
      "unsat",
      [
        x
          .mod(60)
          .mod(12)
          .ne(x.add(y.mul(24)).mod(-12)),
      ],
    ],
    ["whole reals", "unsat", [r.add(s).isInt(), s.isInt(), r.sub(s).isInt().not()]],
    [
      "a real tied to two integers",
      "unsat",
      [r.sub(x.toReal()).between(0.1, 0.2), r.sub(y.toReal()).between(0.3, 0.9)],
    ],
    [
      "an empty prism",
      "unsat",
      [
        dot([3, -1, -2], [x, y, z]).le(1),
        dot([-2, 3, -1], [x, y, z]).le(1),
        dot([1, 2, -3], [x, y, z]).ge(1),
      ],
    ],
    [
      "two congruences",
      "sat",
      [x.add(y).mod(101).eq(56), x.sub(y).mod(103).eq(13), x.div(365).gt(y.div(52).add(19))],
    ],
  ])("%s", (_, status, formulas) => {
    expect(solve(formulas).status).toBe(status);
  });
});

test("a long thin rhombus takes no branch", () => {
  const scale = 10n ** 20n;
  const { status, counts } = solve([
    dot([273n * scale, -245n * scale - 1n], [x, y]).between(0, scale - 1n),
    dot([273n * scale + 1n, -245n * scale], [x, y]).between(1, scale),
  ]);
  expect([status, counts["lia.branches"]]).toEqual(["unsat", 0]);
});

test("a small hard part of a large problem is searched alone", () => {
  const others = ints(300, "other");
  const chain = others.slice(1).map((next, index) => next.gt(others[index]));
  const rhombus = [
    dot([27300000, -24500001], [x, y]).between(0, 99999),
    dot([27300001, -24500000], [x, y]).between(1, 100000),
  ];
  const { status, counts } = solve([...chain, ...rhombus]);
  expect([status, counts["lia.branches"]]).toEqual(["unsat", 0]);
});

test("sharing splits on a disjunction of equalities", () => {
  const f = fn("f", [Int], Int);
  const solver = createSolver({ theories: [euf(), lia()], combination: modelBased() });
  solver.assert(x.between(1, 2), f(x).ne(f(1)));
  expect(solver.check().model.get(x)).toBe(2n);
  solver.assert(f(x).ne(f(2)));
  expect(solver.check().status).toBe("unsat");
});

test.each([
  [{}, ["latticeVerdicts", "patches", "propagatedBounds"]],
  [
    { latticeSearch: false, propagateBounds: false },
    ["branches", "gomoryCuts", "gcdConflicts", "tightenedBounds"],
  ],
])("agrees with enumeration under %j", (options, techniques) => {
  const random = randomIntegers(7);
  const unknowns = ints(4);
  const points = Array.from({ length: 9 ** 4 }, (_, code) =>
    unknowns.map((__, place) => (Math.floor(code / 9 ** place) % 9) - 4),
  );
  const used = new Set();
  for (let round = 0; round < 80; round++) {
    const clauses = Array.from({ length: random(2, 4) }, () =>
      Array.from({ length: random(1, 2) }, () => ({
        factors: unknowns.map(() => random(-12, 12)),
        least: random(-20, 20),
        width: random(0, 3),
      })),
    );
    const holds =
      (point) =>
      ({ factors, least, width }) => {
        const value = factors.reduce((total, factor, index) => total + factor * point[index], 0);
        return least <= value && value <= least + width;
      };
    const expected = points.some((point) => clauses.every((clause) => clause.some(holds(point))));
    const formulas = clauses.map((clause) =>
      or(clause.map(({ factors, least, width }) => dot(factors, unknowns).between(least, least + width))),
    );
    const { status, counts } = solve(
      [...unknowns.map((unknown) => unknown.between(-4, 4)), ...formulas],
      options,
    );
    expect(status, formulas.join(" ")).toBe(expected ? "sat" : "unsat");
    for (const name of techniques) if (counts[`lia.${name}`] > 0) used.add(name);
  }
  expect(used).toEqual(new Set(techniques));
});

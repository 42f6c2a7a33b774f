import { readdirSync, readFileSync } from "node:fs";
import { eager } from "@modulo-smt/eager";
import { parseDimacs, SatSolver } from "@modulo-smt/sat-core";
import { array, constant, createSolver, distinct, fn, Int, int, or, real, runScript, sort } from "modulo-smt";
import { describe, expect, test } from "vitest";

const worked = new URL("../../modulo-smt/test/cases/worked/", import.meta.url);
const read = (name) => readFileSync(new URL(name, worked), "utf8");
const U = sort("U");
const elements = (count) => Array.from({ length: count }, (_, index) => constant(`e${index}`, U));
const [x, y, z] = ["x", "y", "z"].map(int);

function solve(options, formulas, checkOptions = {}) {
  const solver = createSolver({ preprocessors: [eager(options)], eliminateVariables: false });
  solver.assert(...formulas);
  return { ...solver.check(checkOptions), counts: solver.statistics() };
}

function counter(file, options, name) {
  const output = runScript(`${read(file).replace("(exit)", "")}(get-info :all-statistics)`, {
    preprocessors: [eager(options)],
  });
  return Number(new RegExp(`:${name} (\\d+)`).exec(output)[1]);
}

function ring(count) {
  const members = elements(count);
  return members.map((member, index) =>
    index === 0 ? member.ne(members[count - 1]) : member.eq(members[index - 1]),
  );
}

function tightChain(length, gap, span) {
  const links = Array.from({ length: length + 1 }, (_, index) => int(`x${index}`));
  return [
    ...links.slice(1).map((link, index) => link.sub(links[index]).gt(gap)),
    links[length].sub(links[0]).le(span),
  ];
}

describe("functions and arrays", () => {
  test("k applications give k(k-1)/2 Ackermann constraints", () => {
    const f = fn("f", [U], U);
    const constraints = (count) =>
      solve({ functions: "ackermann" }, [distinct(...elements(count).map((element) => f(element)))]).counts[
        "ackermann.implications"
      ];
    expect([3, 4].map(constraints)).toEqual([3, 6]);
  });

  test("doubling macros expand to 8 applications of the innermost function, among 23", () => {
    expect(counter("macro-expansion-doubles-per-level.smt2", {}, "eager.applications")).toBe(
      8 + 2 * (4 + 2 + 1) + 1,
    );
  });

  test("positive equality settles a formula whose equalities are all negated with no variable at all", () => {
    const f = fn("f", [U], U);
    const [a, b, c] = elements(3);
    const { model, counts } = solve({}, [f(a).ne(f(b)), f(f(a)).ne(c)]);
    expect(counts).toMatchObject({
      "eager.applications": 3,
      "eager.diverseConstants": 6,
      "eager.smallDomainGroups": 0,
      decisions: 0,
    });
    expect(model.get(f(a).eq(f(b)))).toBe(false);
    expect(solve({}, [f(a).ne(f(b)), a.eq(b)]).status).toBe("unsat");
  });

  test("reads go through writes, and the array gets a value", () => {
    const memory = array("memory", Int, Int);
    const { model } = solve({}, [memory.store(x, 1).select(y).eq(7), y.eq(3)]);
    expect(model.get(memory.select(3))).toBe(7n);
    expect(solve({}, [memory.store(x, 1).select(y).eq(7), x.eq(y)]).status).toBe("unsat");
  });
});

describe("small domains", () => {
  const smallDomain = { encoding: "small-domain" };

  test.each([
    [4, 2],
    [5, 3],
    [8, 3],
    [9, 4],
  ])("%i variables in equalities get %i bits each", (count, bits) => {
    const { status, counts } = solve(smallDomain, ring(count));
    expect([status, counts["eager.bits"]]).toEqual(["unsat", count * bits]);
  });

  test("a tight chain is satisfiable from n(b+1) on", () => {
    expect(solve(smallDomain, tightChain(3, 4, 15)).status).toBe("sat");
    expect(solve(smallDomain, tightChain(3, 4, 14)).status).toBe("unsat");
  });

  test("the range is signed, and is worked out per group", () => {
    expect(solve(smallDomain, [x.add(y).le(-1)]).status).toBe("sat");
    // [-2, 2] takes 3 bits, and [-1001, 1001] takes 11.
    const { counts } = solve(smallDomain, [x.le(-1), y.le(1000)]);
    expect([counts["eager.smallDomainGroups"], counts["eager.bits"]]).toEqual([2, 14]);
  });

  test("known bounds set the width, and the upper one is kept", () => {
    expect(solve(smallDomain, [x.ge(1000), x.le(1004)]).counts["eager.bits"]).toBe(3);
    expect(solve(smallDomain, [x.ge(1000), x.le(1004), x.gt(y), y.ge(1004)]).status).toBe("unsat");
  });

  test("growing widens only the group that a refutation blames", () => {
    const formulas = [x.ge(5), x.le(z), z.le(10n ** 30n), y.le(10n ** 30n)];
    const { status, counts } = solve({ ...smallDomain, grow: true }, formulas);
    expect([status, counts["eager.rounds"], counts["eager.bits"]]).toEqual(["sat", 3, 2 * (1 + 2 + 4) + 1]);
    expect(solve({ ...smallDomain, grow: true }, tightChain(3, 4, 14)).status).toBe("unsat");
  });
});

describe("direct encodings", () => {
  const direct = { encoding: "direct" };

  test("a ring of n equalities gets n-3 chords and three implications for each of n-2 triangles", () => {
    const { status, counts } = solve(direct, ring(10));
    expect([status, counts["eager.facts"], counts["eager.steps"]]).toEqual(["unsat", 17, 24]);
  });

  test("a cycle of n differences takes n-1 steps", () => {
    const { status, counts } = solve(direct, tightChain(9, 4, 44));
    expect([status, counts["eager.steps"]]).toEqual(["unsat", 9]);
  });

  test("the hybrid picks per group", () => {
    const [a, b] = ["a", "b"].map(real);
    const { status, counts } = solve({}, [a.add(b).lt(1), x.add(y.mul(3)).eq(7), z.lt(4)]);
    expect([status, counts["eager.directGroups"], counts["eager.smallDomainGroups"]]).toEqual(["sat", 2, 1]);
  });
});

describe("limits", () => {
  test.each([
    [{ encoding: "small-domain" }, real("a").lt(1), "real arithmetic"],
    [{ encoding: "direct" }, x.add(y).le(1), "only differences"],
    [{}, array("a", Int, Int).ne(array("b", Int, Int)), "whole arrays"],
    [{}, x.toReal().lt(real("a")), "mix integers and reals"],
  ])("%j refuses what it does not cover, unless the rest is unsat", (options, formula, reason) => {
    expect(solve(options, [formula])).toMatchObject({
      reason: "unsupported",
      message: expect.stringContaining(reason),
    });
    expect(solve(options, [formula, z.lt(0), z.gt(1)]).status).toBe("unsat");
  });

  test.each(["small-domain", "direct", "hybrid"])("%s gives unknown past the size", (encoding) => {
    expect(solve({ encoding, maxSize: 50 }, tightChain(30, 4, 150))).toMatchObject({
      status: "unknown",
      reason: "limit",
    });
  });

  test("an unknown encoding is rejected", () => {
    expect(() => eager({ encoding: "unary" })).toThrow("small-domain, direct or hybrid");
  });
});

test.each(["small-domain", "direct"])(
  "the DIMACS of %s has the verdict of the problem with its assumptions",
  (encoding) => {
    for (const [limit, verdict] of [
      [2, "sat"],
      [1, "unsat"],
    ]) {
      let text = "";
      solve({ encoding, onDimacs: (dimacs) => (text = dimacs) }, [x.lt(y), or(y.lt(z), y.lt(x))], {
        assume: [z.le(x.add(limit))],
      });
      const { variableCount, clauses } = parseDimacs(text);
      const sat = new SatSolver();
      while (sat.variableCount < variableCount) sat.newVariable();
      for (const clause of clauses) sat.addClause(clause);
      expect(sat.solve()).toBe(verdict);
    }
  },
);

test.each([
  [{ encoding: "small-domain", grow: true }, 120],
  [{ encoding: "direct", functions: "ackermann" }, 150],
  [{ encoding: "hybrid" }, 155],
])("%j gives the worked scripts their verdicts or refuses them", (options, least) => {
  let solved = 0;
  for (const name of readdirSync(worked).filter((file) => !file.includes("-hard"))) {
    const text = read(name);
    const output = runScript(`${text.replace("(exit)", "")}(get-info :reason-unknown)`, {
      preprocessors: [eager({ ...options, maxSize: 20_000 })],
    });
    const [verdict] = output.split("\n");
    if (verdict === "unknown") expect(output, name).toMatch(/encoding/);
    else expect(verdict, name).toBe(/:status (\w+)/.exec(text)[1]);
    if (verdict !== "unknown") solved++;
  }
  expect(solved).toBeGreaterThanOrEqual(least);
});

import { createSolver as assemble } from "@modulo-smt/solver";
import { array, arraySort, arrays, constantArray } from "@modulo-smt/theory-arrays";
import {
  BitVec,
  Bool,
  bool,
  constant,
  createSolver,
  distinct,
  enumeration,
  fn,
  Int,
  int,
  or,
  record,
  runScript,
  sort,
} from "modulo-smt";
import { describe, expect, test } from "vitest";

const [i, j, k] = [..."ijk"].map(int);
const [a, b] = [..."ab"].map((name) => array(name, Int, Int));
const U = sort("U");

function solve(...formulas) {
  const solver = createSolver();
  for (const formula of formulas.flat()) solver.assert(formula);
  return { ...solver.check(), statistics: solver.statistics() };
}

function many(count, of, prefix = "c") {
  return Array.from({ length: count }, (_, index) => constant(`${prefix}${index}`, of));
}

test("alone, the plugin brings the e-graph and needs no combination", () => {
  const [index, other, value] = many(3, U);
  const memory = array("memory", U, U);
  const solver = assemble({ theories: [arrays()] });
  solver.assert(memory.store(index, value).select(other).ne(memory.select(other)));
  const { model } = solver.check();
  expect(model.get(index)).toEqual(model.get(other));
  expect(solver.check({ assume: [index.ne(other)] }).status).toBe("unsat");
});

test("a model's array can be read, and used as an operand", () => {
  const { model } = solve(a.select(i).eq(7), a.select(i.add(1)).eq(8), i.eq(3));
  const value = model.get(a);
  expect([value.get(3), value.get(4n)]).toEqual([7n, 8n]);
  expect(solve(b.eq(value), b.select(4).ne(8)).status).toBe("unsat");
});

test("sort mistakes are refused", () => {
  expect(() => a.select(bool("p"))).toThrow(/sort Int/);
  expect(() => constantArray(Int, 0)).toThrow(/array sort/);
  expect(runScript("(declare-const a (Array Int))")).toMatch(/error.*index sort and an element sort/);
});

test("indices that only arithmetic makes equal read the same cell", () => {
  expect(solve(i.le(j), j.le(i), a.store(i, 1).select(j).eq(2)).status).toBe("unsat");
});

describe("extensionality", () => {
  test("arrays that agree everywhere are equal", () => {
    expect(solve(a.store(i, 0).eq(b.store(i, 0)), a.select(i).eq(b.select(i)), a.ne(b)).status).toBe("unsat");
  });

  test("also where only a function or an index tells them apart", () => {
    const f = fn("f", [a.sort], Int);
    const table = array("table", a.sort, Int);
    const written = a.store(i, j);
    const unchanged = [j.le(a.select(i)), j.ge(a.select(i))];
    for (const observe of [f, (key) => table.select(key)]) {
      expect(solve(observe(a).lt(observe(written))).status).toBe("sat");
      expect(solve(observe(a).lt(observe(written)), unchanged).status).toBe("unsat");
    }
  });

  test("keeps the members of a distinct apart", () => {
    expect(solve(distinct(a, b, a.store(i, j))).status).toBe("sat");
    expect(solve(distinct(a, b, a.store(i, j)), j.le(a.select(i)), j.ge(a.select(i))).status).toBe("unsat");
  });

  test("reaches into nested arrays", () => {
    const grid = array("grid", Int, a.sort);
    const same = grid.store(i, grid.select(i).store(j, grid.select(k).select(j)));
    expect(solve(same.ne(grid)).status).toBe("sat");
    expect(solve(same.ne(grid), i.le(k), k.le(i)).status).toBe("unsat");
  });

  test("counts the arrays of a finite sort", () => {
    const sets = many(5, arraySort(Bool, Bool));
    const f = fn("f", [sets[0].sort], Int);
    expect(solve(distinct(sets.slice(1).map((set) => f(set)))).status).toBe("sat");
    expect(solve(distinct(sets.map((set) => f(set)))).status).toBe("unsat");
  });

  test("needs no witness for arrays that no write connects", () => {
    const f = fn("f", [a.sort], Int);
    const { status, statistics } = solve(many(200, a.sort).map((each, index) => f(each).eq(index)));
    expect([status, statistics["arrays.extensionalityLemmas"]]).toEqual(["sat", 0]);
  });

  test("needs none for an equality that no assertion denies", () => {
    const { status, statistics } = solve(or(b.eq(a.store(i, 1)), b.eq(a.store(j, 2))), b.select(i).eq(3));
    expect([status, statistics["arrays.extensionalityLemmas"]]).toEqual(["sat", 0]);
  });
});

test.each([
  ["Bool", Bool],
  ["bit-vectors", BitVec(2)],
  ["an enumeration", enumeration("Trit", ["low", "middle", "high"])],
  ["a record", record("Flags", { left: Bool, right: Bool })],
  ["arrays", arraySort(Bool, Bool)],
])("writes turn one constant array into another only if they cover %s", (_, index) => {
  const of = arraySort(index, Int);
  const overwrite = (indices) =>
    indices.reduce((base, at) => base.store(at, 1), constantArray(of, 0)).eq(constantArray(of, 1));
  const indices = many(Number(index.size), index);
  expect(solve(overwrite(indices)).status).toBe("sat");
  expect(solve(overwrite(indices.slice(1))).status).toBe("unsat");
  expect(
    solve(overwrite([...indices.slice(1), indices[1], indices[0]]), indices[0].eq(indices[1])).status,
  ).toBe("unsat");
});

describe("long chains of writes", () => {
  test("at literal indices are read without the solver", () => {
    let memory = a;
    for (let index = 0; index < 1000; index++) memory = memory.store(index, index + 1);
    const { status, statistics } = solve(memory.select(3).ne(4));
    expect([status, statistics["arrays.readOverWriteLemmas"] ?? 0]).toEqual(["unsat", 0]);
  });

  test("as a table are searched in a few final checks", () => {
    let squares = constantArray(a.sort, -1);
    for (let index = 0; index < 500; index++) squares = squares.store(index, index * index);
    const { model, statistics } = solve(squares.select(i).eq(250 * 250));
    expect(model.get(i)).toBe(250n);
    expect(statistics["arrays.checks"]).toBeLessThan(10);
  });

  test("at unknown indices need one lemma, not one for each write", () => {
    const [probe, value, ...indices] = many(10_002, U);
    const base = array("base", U, U);
    const memory = indices.reduce((below, index) => below.store(index, value), base);
    const { status, statistics } = solve(
      memory.select(probe).ne(base.select(probe)),
      indices.map((index) => index.ne(probe)),
    );
    expect([status, statistics["arrays.readOverWriteLemmas"]]).toEqual(["unsat", 1]);
  });
});

test("a printed model reads back", () => {
  const declare = "(declare-const m (Array Int (Array Bool Int)))";
  const constraint = "(= (select (select m (- 2)) true) 5 (+ 1 (select (select m 3) false)))";
  const [, reply] = runScript(`${declare}(assert ${constraint})(check-sat)(get-value (m))`).split("\n");
  const value = reply.slice("((m ".length, -2);
  expect(runScript(`${declare}(assert (= m ${value}))(assert (not ${constraint}))(check-sat)`).trim()).toBe(
    "unsat",
  );
});

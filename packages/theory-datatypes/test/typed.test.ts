import { createSolver as assemble } from "@modulo-smt/solver";
import { datatype, datatypeGroup, datatypes, enumeration, record } from "@modulo-smt/theory-datatypes";
import {
  array,
  arraySort,
  Bool,
  constant,
  createSolver,
  distinct,
  fn,
  Int,
  int,
  runScript,
  toSmtlib,
} from "modulo-smt";
import { describe, expect, test } from "vitest";

const Colour = enumeration("Colour", ["red", "green", "blue"]);
const Pixel = record("Pixel", { colour: Colour, lit: Bool });
const List = datatype("List", { nil: {}, cons: { head: Int, tail: "List" } });
const Nat = datatype("Nat", { zero: {}, next: { previous: "Nat" } });
const Sum = datatype("Sum", {
  number: { value: Int },
  add: { left: "Sum", right: "Sum" },
  subtract: { left: "Sum", right: "Sum" },
});
const { Tree, Forest } = datatypeGroup({
  Tree: { node: { label: Colour, children: "Forest" } },
  Forest: { bare: {}, grow: { eldest: "Tree", others: "Forest" } },
});
const nil = { kind: "nil" };
const cons = (head, tail) => List.from({ kind: "cons", head, tail });

function solve(...formulas) {
  const solver = createSolver();
  for (const formula of formulas.flat()) solver.assert(formula);
  return solver.check();
}

function many(count, of) {
  return Array.from({ length: count }, (_, index) => constant(`c${index}`, of));
}

describe("enumerations", () => {
  test("have their names as values, with no other plugin", () => {
    const [one, other] = many(2, Colour);
    const solver = assemble({ theories: [datatypes()] });
    solver.assert(one.eq("red"), other.ne(one), other.ne("blue"));
    expect(solver.check().model.get(other)).toBe("green");
  });

  test("run out of values, also as arguments and as elements", () => {
    const f = fn("f", [Colour], Int);
    const table = array("table", Int, Colour);
    for (const observe of [f, (_, index) => table.select(index)]) {
      const differ = (count) => {
        const terms = many(count, Colour).map((colour, index) =>
          observe === f ? f(colour) : observe(colour, index),
        );
        return terms.flatMap((term, index) => terms.slice(index + 1).map((other) => term.ne(other)));
      };
      expect([solve(differ(3)).status, solve(differ(4)).status]).toEqual(["sat", "unsat"]);
    }
  });
});

test("a large enumeration does not compare every unknown with every name", () => {
  const Room = enumeration(
    "Room",
    Array.from({ length: 300 }, (_, index) => `room${index}`),
  );
  const guests = many(300, Room);
  const solver = createSolver();
  solver.assert(distinct(guests), ...guests.slice(0, 50).map((guest, index) => guest.ne(`room${index}`)));
  expect(solver.check().status).toBe("sat");
  expect(solver.statistics().variables).toBeLessThan(1000);
});

describe("records", () => {
  test("are plain objects in a model and as operands", () => {
    const [one, other] = many(2, Pixel);
    const { model } = solve(one.eq({ colour: "blue", lit: true }), other.eq(one.with({ lit: false })));
    expect(model.get(other)).toEqual({ colour: "blue", lit: false });
  });

  test("written by hand look up a model's arrays and functions", () => {
    const depth = array("depth", Pixel, Int);
    const length = fn("length", [List], Int);
    const { model } = solve(depth.select({ colour: "red", lit: true }).eq(5), length(cons(1, nil)).eq(7));
    expect(model.get(depth).get({ colour: "red", lit: true })).toBe(5n);
    expect(model.get(length).get({ kind: "cons", head: 1n, tail: nil })).toBe(7n);
    expect(() => model.get(depth).get({ colour: "red" })).toThrow(/value of sort Pixel/);
  });

  test("are equal when their fields are", () => {
    const [one, other] = many(2, Pixel);
    const sameFields = ["colour", "lit"].map((field) => one.get(field).eq(other.get(field)));
    expect(solve(sameFields, one.ne(other)).status).toBe("unsat");
  });

  test("of finite fields have that many solutions", () => {
    expect([...createSolver().solutions(many(1, Pixel))]).toHaveLength(6);
  });

  test("with arrays inside are extensional", () => {
    const State = record("State", { memory: arraySort(Int, Pixel), counter: Int });
    const state = constant("state", State);
    const [i, j] = [int("i"), int("j")];
    const copied = state.with({ memory: state.get("memory").store(i, state.get("memory").select(j)) });
    expect(solve(copied.ne(state)).status).toBe("sat");
    expect(solve(copied.ne(state), i.le(j), j.le(i)).status).toBe("unsat");
  });
});

describe("recursive types", () => {
  const [list, other] = many(2, List);

  test("have tagged objects as values", () => {
    const { model } = solve(
      list.is("cons"),
      list.get("head").eq(4),
      list.get("tail").eq(cons(list.get("head").add(1), nil)),
    );
    expect(model.get(list)).toEqual({ kind: "cons", head: 4n, tail: { kind: "cons", head: 5n, tail: nil } });
  });

  test("have no cycles, also through another type", () => {
    expect(solve(list.eq(cons(1, other)), other.eq(cons(2, list))).status).toBe("unsat");
    const tree = constant("tree", Tree);
    const children = tree.get("children");
    expect(solve(children.get("eldest").eq(tree)).model.get(children)).toEqual({ kind: "bare" });
    expect(solve(children.get("eldest").eq(tree), children.is("grow")).status).toBe("unsat");
  });

  test("leave a selector on the wrong constructor open, but a function", () => {
    expect(solve(list.is("nil"), list.get("head").eq(42)).model.get(List.from(nil).get("head"))).toBe(42n);
    expect(solve(list.is("nil"), other.is("nil"), list.get("head").ne(other.get("head"))).status).toBe(
      "unsat",
    );
  });

  test("give unconstrained unknowns values that collide with nothing", () => {
    const numbers = many(30, Nat);
    const successors = numbers.map((previous) => Nat.from({ kind: "next", previous }));
    expect(solve(distinct([...numbers, ...successors, Nat.from({ kind: "zero" })])).status).toBe("sat");
    expect(solve(distinct(many(30, Forest))).status).toBe("sat");
  });

  test("match on constructors that share field names", () => {
    const sum = constant("sum", Sum);
    const value = sum.match({
      number: ({ value }) => value,
      add: () => 0,
      subtract: ({ left, right }) => left.get("value").sub(right.get("value")),
    });
    const { model } = solve(
      value.eq(3),
      sum.is("number").not(),
      sum.get("left").eq({ kind: "number", value: 5 }),
      sum.get("right").is("number"),
    );
    expect(model.get(sum)).toEqual({
      kind: "subtract",
      left: { kind: "number", value: 5n },
      right: { kind: "number", value: 2n },
    });
  });

  test("may be deep", () => {
    const tower = (base) =>
      Array.from({ length: 20_000 }).reduce((previous) => ({ kind: "next", previous }), base);
    const [bottom, top] = many(2, Nat);
    expect(solve(bottom.eq(tower(bottom))).status).toBe("unsat");
    const { model } = solve(top.eq(tower(bottom)), Nat.from(tower(bottom)).eq(tower({ kind: "zero" })));
    expect(Nat.print(model.get(top))).toBe(`${"(next ".repeat(20_000)}zero${")".repeat(20_000)}`);
  });

  test("may share parts exponentially often", () => {
    const double = (base) =>
      Array.from({ length: 100 }).reduce((part) => Sum.from({ kind: "add", left: part, right: part }), base);
    const [one, another] = many(2, Sum);
    const f = fn("f", [Sum], Int);
    expect(solve(f(double(one)).lt(f(double(another)))).status).toBe("sat");
  });
});

test("the same declaration gives the same sort, and another does not", () => {
  expect(record("Pixel", { colour: Colour, lit: Bool }).is(Pixel)).toBe(true);
  expect(record("Pixel", { colour: Colour, lit: Int }).is(Pixel)).toBe(false);
});

test("an exported script declares its datatypes", () => {
  const solver = createSolver();
  const [tree, sum] = [constant("tree", Tree), constant("sum", Sum)];
  solver.assert(tree.get("label").eq("red"), sum.is("add"), sum.get("left").eq(sum));
  expect(runScript(toSmtlib(solver)).trim()).toBe("unsat");
});

test.each([
  [() => enumeration("E", []), /needs a constructor/],
  [() => enumeration("E", ["a", "a"]), /two constructors named a/],
  [() => datatype("Stream", { more: { rest: "Stream" } }), /no finite value/],
  [() => datatype("T", { wrap: { inner: "Other" } }), /needs a sort/],
  [() => datatype("T", { wrap: { kind: Int } }), /named kind/],
  [() => Colour.from("pink"), /no constructor pink; it has red, green, blue/],
  [() => Pixel.from({ colour: "red" }), /needs the field lit/],
  [() => Pixel.from({ colour: "red", lit: true, size: 1 }), /no field size/],
  [() => List.from(nil).match({ nil: () => Int.from(0) }), /no case for cons/],
])("mistake %# is named", (mistake, message) => {
  expect(mistake).toThrow(message);
});

import { Int, int, real } from "@modulo-smt/arith";
import { toSmtlib } from "@modulo-smt/smtlib";
import { and, bool, constant, declareFunction, declareSort, distinct, or } from "@modulo-smt/terms";
import { createSolver } from "modulo-smt";
import { expect, test } from "vitest";
import { replies } from "./helpers.js";

test("an export declares what it uses, and names shared subterms and tracked assertions", () => {
  const Colour = declareSort("Colour");
  const weight = declareFunction("weight", [Colour], Int);
  const heavy = weight(constant("dark red", Colour));
  const solver = createSolver();
  solver.assert(heavy.gt(-1), or(), and());
  solver.track(heavy.lt(0));
  expect(toSmtlib(solver)).toBe(`(set-option :produce-unsat-cores true)
(set-logic ALL)
(declare-sort Colour 0)
(declare-fun |dark red| () Colour)
(declare-fun weight (Colour) Int)
(define-fun t!0 () Int (weight |dark red|))
(assert (> t!0 (- 1)))
(assert false)
(assert true)
(assert (! (< t!0 0) :named a!3))
(check-sat)
`);
});

test("names that clash or cannot be spelled stay apart", () => {
  const names = [
    "a|b",
    "a\\b",
    "a_b",
    "",
    "_",
    "and",
    "true",
    "+",
    "let",
    "@x",
    "t!0",
    "x\r",
    "x\n",
    "str.len",
    "x",
  ];
  const FakeInt = declareSort("Int");
  const all = distinct(names.map((name) => int(name)));
  const solver = createSolver();
  solver.assert(
    all,
    all.or(bool("x")),
    real("x").eq("1/3"),
    constant("x", FakeInt).ne(constant("y", FakeInt)),
  );
  const lines = replies(`${toSmtlib(solver)} (get-model)`);
  expect(lines[0]).toBe("sat");
  expect(lines.filter((line) => line.includes("define-fun"))).toHaveLength(names.length + 4);
});

test("an export is linear in size, at any depth", () => {
  let doubled = int("x");
  for (let step = 0; step < 200; step++) doubled = doubled.add(doubled);
  let deep = int("x");
  for (let step = 0; step < 50_000; step++) deep = deep.add(1);
  const solver = createSolver();
  solver.assert(doubled.gt(0), deep.le(50_000));
  const script = toSmtlib(solver);
  expect(script.length).toBeLessThan(320_000);
  expect(replies(script)).toEqual(["unsat"]);
});

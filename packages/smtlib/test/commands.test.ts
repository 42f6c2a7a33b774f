import { readFileSync } from "node:fs";
import { createInterpreter } from "modulo-smt";
import { expect, test } from "vitest";
import { INTEGERS, replies } from "./helpers.js";

const error = (part: string) => expect.stringMatching(new RegExp(`^\\(error ".*${part}`));

test("pop drops declarations, unless they are global", () => {
  const script =
    "(push 2) (declare-const a Int) (define-const b Int (+ a 1)) (assert false) (pop 2) (assert (= b 3)) (check-sat) (eval a)";
  expect(replies(script)).toEqual([error("unknown constant b"), "sat", error("unknown constant a")]);
  expect(replies(`(set-option :global-declarations true) ${script}`)).toEqual(["sat", "2"]);
});

test("reset-assertions keeps options, and reset does not", () => {
  const script = "(set-option :timeout 500) (declare-const a Bool) (push 1) (assert false)";
  const after = "(declare-const a Int) (check-sat) (get-option :timeout) (get-info :assertion-stack-levels)";
  expect(replies(`${script} (reset-assertions) ${after}`)).toEqual([
    "sat",
    "500",
    "(:assertion-stack-levels 0)",
  ]);
  expect(replies(`${script} (reset) ${after}`)).toEqual(["sat", "0", "(:assertion-stack-levels 0)"]);
});

test("global declarations outlive reset-assertions", () => {
  const script = `(set-option :global-declarations true) ${INTEGERS} (assert false) (reset-assertions)`;
  expect(replies(`${script} (assert (= x 4)) (check-sat) (eval x)`)).toEqual(["sat", "4"]);
});

test("print-success acknowledges reset, and then is off", () => {
  expect(replies('(set-option :print-success true) (reset) (push 1) (echo "a""b")')).toEqual([
    "success",
    "success",
    '"a""b"',
  ]);
});

test("get-assignment and get-assertions", () => {
  const script = `${INTEGERS} (assert (or (! p :named one) ; either\n (! (> x   1) :named |t w o|))) (assert (not p))`;
  expect(replies(`${script} (check-sat) (get-assignment) (get-assertions)`)).toEqual([
    "sat",
    "((one false) (|t w o| true))",
    "((or (! p :named one) (! (> x 1) :named |t w o|))",
    " (not p))",
  ]);
});

test("a core cites labels of whole assertions and assumptions", () => {
  const script = `(set-option :produce-unsat-cores true) ${INTEGERS}
    (assert (! (=> p (! (> x 1) :named inner)) :named rule)) (assert (let ((z x)) (! (< z 0) :named low)))
    (assert (! (= y 1) :named idle)) (check-sat p q) (get-unsat-core) (get-unsat-assumptions)`;
  expect(replies(script)).toEqual(["unsat", "(rule low p)", "(p)"]);
});

test("a core is refused when it would leave named assertions out", () => {
  const script =
    "(assert (! false :named a)) (check-sat) (get-unsat-core) (set-option :produce-unsat-cores true)";
  expect(replies(script)).toEqual(["unsat", error("cores are off"), error("before the first named")]);
});

test("a model lasts until the assertions change", () => {
  const script = `${INTEGERS} (get-model) (assert p) (check-sat) (declare-const z Int) (get-value (p z))
    (assert (not p)) (get-value (p)) (check-sat) (get-model)`;
  expect(replies(script)).toEqual([
    error("no model"),
    "sat",
    "((p true) (z 0))",
    error("no model"),
    "unsat",
    error("answered unsat"),
  ]);
});

test("Z3's options are silent, and unknown ones are unsupported", () => {
  const script = `(set-logic ALL_SUPPORTED) (set-option :smt.mbqi false) (set-option :auto_config false)
    (set-option :model true) (set-option :smt.random_seed 4) (get-option :random-seed) (set-option :colour 3)
    (set-option :produce-proofs true) (get-proof) (get-info :colour) (check-sat-using (then simplify smt))`;
  expect(replies(script)).toEqual(["4", "unsupported", "unsupported", "unsupported", "unsupported", "sat"]);
});

test("the version is the package's", () => {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  expect(replies("(get-info :version) (exit) (check-sat)")).toEqual([`(:version "${version}")`]);
});

test("an aborted check is unknown, and says why", () => {
  const script = `${INTEGERS} (assert (or p q)) (check-sat) (get-info :reason-unknown)`;
  expect(replies(script, { signal: { aborted: true } })).toEqual(["unknown", '(:reason-unknown "canceled")']);
});

test(":status is ignored", () => {
  expect(replies("(set-info :status unsat) (check-sat)")).toEqual(["sat"]);
});

test("a script gives the same replies however it is cut, each as soon as its command ends", () => {
  const script = `; a (comment\r\n(declare-const |a)\r\n;| Int) (echo "(""") ) junk\n(assert (= |a)\n;| 3))\r(check-sat)(foo)\n (get-model)`;
  const expected = replies(script);
  expect(expected).toContain('(error "line 6 column 13: unknown command foo")');
  for (const size of [1, 2, 3, 7]) {
    const lines: string[] = [];
    const interpreter = createInterpreter({ onResponse: ({ text }) => lines.push(...text.split("\n")) });
    for (let start = 0; start < script.length; start += size)
      interpreter.write(script.slice(start, start + size));
    expect(lines.filter((line) => !line.includes("to start a command"))).toEqual(
      expected.filter((line) => !line.includes("to start a command")),
    );
  }
});

test("an extension adds commands, follows scopes and takes over checks", () => {
  const extension = ({ solver }) => {
    const wishes: number[] = [];
    return {
      commands: {
        wish(context) {
          wishes.push(context.readTerm());
          context.onPop(() => wishes.pop());
        },
      },
      check: (options) => (wishes.length > 0 ? solver.steps({ ...options, assume: wishes }) : undefined),
    };
  };
  const script = "(push 1) (wish false) (check-sat) (pop 1) (wish false extra) (check-sat)";
  expect(replies(script, { extensions: [extension] })).toEqual(["unsat", error("found extra"), "sat"]);
});

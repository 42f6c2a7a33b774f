import { expect, test } from "vitest";
import { INTEGERS, replies } from "./helpers.js";

function evaluated(term: string, prelude = ""): string {
  const [verdict, value] = replies(`${prelude} (check-sat) (eval ${term})`);
  expect(verdict).toBe("sat");
  return value;
}

test.each([
  ["(let ((a 1) (b 2)) (let ((a b) (b a)) (- a b)))", "1"],
  ["(let ((a 1)) (+ (let ((a 10)) a) a))", "11"],
  ["(let ((|let| 1) (abs 2)) (+ |let| abs))", "3"],
  ["(let ((a 1)) (as a Int))", "1"],
  ["(! (+ 1 2) :weight 3 :pattern ((f x) (g y)) :flag)", "3"],
  ["(=> false false false)", "true"],
  ["(xor true true true)", "true"],
  ["(+ -3 1)", "(- 2)"],
  ["(+ 1 0.5)", "(/ 3.0 2.0)"],
  ["(ite true 1 0.5)", "1.0"],
  ["(= 1 1.0)", "true"],
  ["(select (store ((as const (Array Int Real)) 0) 1 2) 1)", "2.0"],
  ["(= ((_ extract 3 0) #xAf) (_ bv15 4) #b1111)", "true"],
])("%s is %s", (term, value) => {
  expect(evaluated(term)).toBe(value);
});

test("definitions do not capture or confuse parameters", () => {
  const prelude = `(define-fun minus ((a Int) (b Int)) Int (- a b))
    (define-fun flipped ((a Int) (b Int)) Int (minus b a))
    (define-fun twice ((b Int)) Int (minus (flipped 1 b) (minus b (* 2 b))))
    (define-fun half ((a Real)) Real (/ a 2))
    (define-const a Int 100)`;
  expect(evaluated("(flipped 1 a)", prelude)).toBe("99");
  expect(evaluated("(+ (twice 5) (minus 5 1) (flipped 5 1))", prelude)).toBe("9");
  expect(evaluated("(half a)", prelude)).toBe("50.0");
});

test("a definition after a pop does not reuse the expansions from before it", () => {
  const round = (step: number) =>
    `(push 1) (define-fun f ((a Int)) Int (+ a ${step})) (check-sat) (eval (f x)) (pop 1)`;
  expect(replies(`${INTEGERS} (assert (= x 0)) ${round(1)} ${round(2)}`)).toEqual(["sat", "1", "sat", "2"]);
});

test("sorts take parameters", () => {
  const script = `(declare-sort Pair 2) (define-sort Twice (T) (Pair T T)) (define-sort I () Int)
    (declare-const a (Twice I)) (declare-const b (Pair Int Int)) (declare-const c (Twice Bool))
    (assert (distinct a b)) (check-sat) (assert (= a c))`;
  expect(replies(script)).toEqual(["sat", expect.stringContaining("((Pair Int Int) (Pair Bool Bool))")]);
});

test("a name may be overloaded, and may hide a theory's", () => {
  const script = `(declare-sort U 0) (declare-const u U) (declare-fun f (U) Int) (declare-fun f (Int) Int)
    (declare-fun + (U U) U) (declare-const select Int)
    (assert (= (f (+ u u)) (+ (f select) 1) 5)) (check-sat) (eval (f select))`;
  expect(replies(script)).toEqual(["sat", "4"]);
});

test.each(["__proto__", "constructor", "toString", "|a;b|", "||", "|é λ|", "|let|", '|a"b|', "|1|"])(
  "%s is a plain name, and is printed so that it reads back",
  (name) => {
    const [, , definition] = replies(
      `(declare-const ${name} Int) (assert (= ${name} 7)) (check-sat) (get-model)`,
    );
    expect(definition).toBe(`  (define-fun ${name} () Int 7)`);
  },
);

test("a printed model reads back as definitions that satisfy the assertions", () => {
  const assertions = `(assert (distinct a b (f a 1))) (assert (= (f b (- 2)) a)) (assert (< (g a) (- 0.5) (g b)))
    (assert (= (select m 3) b))`;
  const [verdict, ...model] = replies(`(declare-sort |my sort| 0) (define-sort U () |my sort|)
    (declare-const a U) (declare-const b U) (declare-const unused Bool) (declare-const m (Array Int U))
    (declare-fun f (U Int) U) (declare-fun g (U) Real) ${assertions} (check-sat) (get-model)`);
  expect(verdict).toBe("sat");
  const definitions = model.slice(1, -1);
  expect(definitions).toHaveLength(6);
  const again = `(declare-sort |my sort| 0) ${definitions.join("\n")} ${assertions} (check-sat)`;
  expect(replies(`${again} (assert (= a b)) (check-sat)`)).toEqual(["sat", "unsat"]);
});

import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { createInterpreter } from "modulo-smt";
import { expect, test } from "vitest";

// For a long run: MODULO_READER_RUNS=100000 npx vitest run packages/smtlib/test/fuzz --testTimeout 0
const RUNS = Number(process.env.MODULO_READER_RUNS ?? 1000);
const SEED = Number(process.env.MODULO_READER_SEED ?? 1);

const samples = ["commands", "worked"].flatMap((folder) => {
  const base = new URL(`../../modulo-smt/test/cases/${folder}/`, import.meta.url);
  return readdirSync(base).map((name) => readFileSync(new URL(name, base), "utf8").replace(/^;.*\n/gm, ""));
});
const showcase = `(set-option :produce-unsat-cores true) (declare-sort P 2) (define-sort T (X) (P X (Array Int X)))
  (declare-datatypes ((L 1)) ((par (X) ((nil) (cons (hd X) (tl (L X))))))) (declare-const l (L Int))
  (declare-const t (T Real)) (define-fun f ((a (_ BitVec 4))) Bool (= ((_ extract 1 0) a) (_ bv1 2)))
  (assert (! (match l ((nil (f #x1)) ((cons h r) ((_ is cons) r)))) :named n)) (push 1)
  (assert (or (forall ((k Int)) (> k 0)) (= "a" "b") (= l (as nil (L Int))))) (minimize (hd l)) (assert-soft n :weight 2)
  (check-sat) (pop 1) (check-sat-assuming (n)) (get-value (l t)) (get-model) (get-assignment) (get-objectives)`;
const scripts = [...samples.filter((text) => text.length < 1500), ...Array(40).fill(showcase)];

const INSERTS =
  `( ) () | " ; # : \\ _ ! as let match par forall 0 -1 1.5 1. #x #b1 #xFF 99999999999999999999 "s" :named || \0 é \ud800
  Int Real Bool Array BitVec const extract repeat is true ite = + * / div select concat __proto__ constructor
  (pop) (push) (reset) (reset-assertions) (get-model) (get-unsat-core) (check-sat) (get-assertions)`.split(
    /\s+/,
  );

const edit = fc.tuple(fc.nat(7), fc.nat(), fc.nat());

function mutate(script: string, edits: [number, number, number][]): string {
  const tokens = script.match(/[()]|[^\s()]+/g) as string[];
  for (const [kind, first, second] of edits) {
    const [at, other] = [first % tokens.length, second % tokens.length];
    const insert = INSERTS[second % INSERTS.length];
    if (kind === 0) tokens[at] = "";
    else if (kind === 1) tokens.splice(at, 0, insert);
    else if (kind === 2) [tokens[at], tokens[other]] = [tokens[other], tokens[at]];
    else if (kind === 3) return tokens.join(" ").slice(0, first % script.length);
    // Most edits keep the parentheses balanced, to get past the first error.
    else if (!/[()]/.test(tokens[at])) tokens[at] = kind < 6 ? insert : tokens[other].replace(/[()]/, "");
  }
  return tokens.join(" ");
}

test("mutated and truncated scripts give only clean errors", () => {
  let errors = 0;
  const run = (index: number, edits) => {
    const text = mutate(scripts[index], edits);
    const onResponse = ({ error, reason, text: reply }) => {
      expect(reason ?? "", text).not.toMatch(/\bbug\b/);
      if (error === undefined) return;
      errors++;
      expect(reply, text).toMatch(/^\(error "line 1 column \d+: (?:[^"\n]|"")+"\)$/);
      expect(error.message, text).not.toMatch(/internal error|undefined|\[object/);
      expect(error.column).toBeLessThanOrEqual(text.length + 1);
    };
    createInterpreter({ onResponse, timeoutMs: 200 }).write(text, true);
  };
  fc.assert(fc.property(fc.nat(scripts.length - 1), fc.array(edit, { minLength: 1, maxLength: 5 }), run), {
    numRuns: RUNS,
    seed: SEED,
    unbiased: true,
  });
  expect(errors).toBeGreaterThan(RUNS / 2);
});

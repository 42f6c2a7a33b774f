import { modelBased } from "@modulo-smt/combination-model-based";
import { nelsonOppen } from "@modulo-smt/combination-nelson-oppen";
import { createSolver, laziness, or, trace } from "@modulo-smt/solver";
import { traceChecker } from "@modulo-smt/testkit";
import { euf, fn } from "@modulo-smt/theory-euf";
import { lra, Real, real } from "@modulo-smt/theory-lra";
import fc from "fast-check";
import { expect, test } from "vitest";

const f = fn("f", [Real], Real);
const [x, y, z] = ["x", "y", "z"].map(real);
const term = fc.constantFrom(x, y, z, f(x), f(y), x.add(1));
const atom = fc
  .tuple(term, fc.constantFrom("lt", "le", "eq", "ne"), term)
  .map(([left, relation, right]) => left[relation](right));
const clauses = fc.array(fc.tuple(atom, atom).map(or), { minLength: 14, maxLength: 22 });
const problems = fc.sample(fc.tuple(clauses, atom), { seed: 1, numRuns: 12, unbiased: true });
const oracle = { theories: [euf(), lra()], combination: modelBased() };

function record([assertions, assumption], options = {}) {
  const steps = [];
  const modules = [...(options.modules ?? []), trace((step, terms) => steps.push({ step, terms }))];
  const solver = createSolver({ ...oracle, ...options, modules });
  solver.assert(assertions);
  solver.check({ assume: [assumption] });
  solver.check();
  return steps;
}

function replay(steps) {
  const check = traceChecker(oracle);
  for (const { step, terms } of steps) check(step, terms);
}

test.each([
  ["the default search", {}],
  ["Nelson-Oppen", { combination: nelsonOppen() }],
  ["the offline mode", { modules: [laziness("offline")] }],
])("every step of %s is allowed", (_, options) => {
  const traces = problems.map((problem) => record(problem, options));
  traces.forEach(replay);
  const rules = new Set(traces.flat().map(({ step }) => step.rule));
  expect([...rules]).toEqual(
    expect.arrayContaining(["decide", "propagate", "conflict", "learn", "backjump", "sat", "unsat"]),
  );
});

test.each([
  ["has a value", (step) => step.rule === "decide" && [step, step]],
  ["was not false before", (step) => step.rule === "propagate" && [{ ...step, clause: [...step.clause, 1] }]],
  ["does not follow", (step) => step.rule === "learn" && [{ ...step, clause: [] }]],
  [
    "is not false",
    (step) => step.rule === "conflict" && [{ ...step, clause: step.clause.map((each) => -each) }],
  ],
  [
    "not valid in the theory",
    (step) => step.rule === "conflict" && step.fromTheory && [{ ...step, clause: step.clause.slice(0, 1) }],
  ],
  ["does not entail", (step) => step.rule === "theory-propagate" && [{ ...step, literal: -step.literal }]],
  ["finds a model", (step) => step.rule === "sat" && [{ rule: "unsat", failed: [] }]],
  ["is not true", (step) => step.rule === "unsat" && [{ rule: "sat" }]],
])("a forged step is rejected: %s", (message, forge) => {
  const verdicts = problems.slice(0, 6).map((problem) => {
    try {
      return replay(
        record(problem).flatMap(({ step, terms }) =>
          (forge(step) || [step]).map((each) => ({ step: each, terms })),
        ),
      );
    } catch (error) {
      return error.message;
    }
  });
  expect(verdicts).toContainEqual(expect.stringContaining(message));
});

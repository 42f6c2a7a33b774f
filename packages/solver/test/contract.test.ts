import { delayed } from "@modulo-smt/combination-delayed";
import { modelBased } from "@modulo-smt/combination-model-based";
import { BacktrackableList, isPositive, negate } from "@modulo-smt/plugin-api";
import { Bool, bool, createSolver, not, or } from "@modulo-smt/solver";
import { defineFunction } from "@modulo-smt/terms";
import { dl, Int } from "@modulo-smt/theory-dl";
import { expect, test } from "vitest";

const theory = { name: "lamps", package: "lamps" };
const lamps = ["red", "amber", "green"].map((name) =>
  defineFunction({ name, theory, domain: [], range: Bool }),
);
const [red, amber, green] = lamps.map((lamp) => lamp());

function solverWith(create, options = {}) {
  return createSolver({ theories: [{ name: "lamps", signature: { theory }, create }], ...options });
}

/** At most one lamp is on. It propagates, but cannot explain. */
function atMostOne(host) {
  const all = [];
  const on = new BacktrackableList(host.trail);
  return {
    registerAtom: (_, literal) => all.push(literal),
    assertLiteral: (literal) => isPositive(literal) && on.push(literal),
    check() {
      if (on.items.length > 1) host.conflict(on.items.slice(0, 2));
      else
        for (const other of on.items.length === 1 ? all : [])
          if (other !== on.items[0]) host.imply(negate(other), 0);
    },
  };
}

test("a theory without explain is explained by its own check", () => {
  const solver = solverWith(atMostOne);
  solver.assert(red, or(amber, green));
  expect(solver.check().status).toBe("unsat");
  expect(solver.statistics()).toMatchObject({ decisions: 0, theoryExplanations: 2 });
});

test("a model that fails its check is unknown, never sat", () => {
  const lying = defineFunction({ name: "never", theory, domain: [Bool], range: Bool, evaluate: () => false });
  const solver = solverWith(() => ({}));
  solver.assert(lying(bool("p")));
  expect(solver.check()).toMatchObject({ status: "unknown", reason: "bug" });
});

test("giving up is unknown, unless the rest is unsatisfiable", () => {
  const solver = solverWith((host) => ({ check: (effort) => effort === "final" && host.giveUp("too dark") }));
  solver.assert(or(red, green));
  expect(solver.check()).toEqual({
    status: "unknown",
    reason: "incomplete",
    message: "lamps gave up: too dark",
  });
  expect(solver.check({ assume: [not(red), not(green)] }).status).toBe("unsat");
});

test("a final check that never makes progress ends in unknown", () => {
  const solver = solverWith((host) => ({ check: (effort) => effort === "final" && host.addLemma([0]) }));
  solver.assert(red);
  expect(solver.check()).toMatchObject({ status: "unknown", reason: "incomplete" });
});

test("a tautology still gets its atom decided", () => {
  const asserted = [];
  const solver = solverWith((host) => ({
    assertLiteral: (literal) => asserted.push(literal),
    check(effort) {
      if (effort === "partial" || asserted.length > 1) return;
      const literal = host.literalOf(host.terms.intern(green));
      host.addLemma([literal, negate(literal)]);
    },
  }));
  solver.assert(red);
  expect(solver.check().status).toBe("sat");
  expect(asserted).toHaveLength(2);
});

test("a check that pauses is called again, and a limit ends it", () => {
  let calls = 0;
  const solver = solverWith((host) => ({
    check(effort) {
      if (effort === "partial") return;
      calls++;
      while (!host.shouldPause()) host.spend(1000);
    },
  }));
  solver.assert(red);
  expect(solver.check({ maxWork: 1_000_000 }).reason).toBe("limit");
  expect(calls).toBeGreaterThan(5);
});

test("the solver is usable after a plugin throws", () => {
  let isBroken = true;
  const solver = solverWith((host) => (isBroken ? { check: () => JSON.parse("{") } : atMostOne(host)));
  solver.assert(red, green);
  expect(() => solver.check()).toThrow(SyntaxError);
  isBroken = false;
  expect(solver.check().status).toBe("unsat");
});

test("a sealed batch is redone from the original assertions after any change", () => {
  const [p, q] = [bool("p"), bool("q")];
  const preferP = {
    name: "prefer-p",
    run(batch) {
      if (!batch.oneShot) return;
      batch.assertions.push(batch.terms.intern(p));
      batch.seal();
    },
  };
  const solver = createSolver({ preprocessors: [preferP] });
  solver.assert(or(p, q));
  expect(solver.check().model.get(p)).toBe(true);
  expect(solver.check({ assume: [not(p)] }).status).toBe("sat");
  expect(solver.statistics().builds).toBe(2);
});

test("a strategy says at assembly what a plugin lacks", () => {
  const bright = defineFunction({ name: "bright", theory, domain: [Int], range: Bool });
  const plugin = { name: "lamps", signature: { theory, operators: [bright.operator] }, create: () => ({}) };
  expect(() => createSolver({ theories: [dl(), plugin], combination: modelBased() })).toThrow(
    'The strategy "model-based" needs sharing, which the plugin "lamps" lacks',
  );
  const theories = [dl(), { ...plugin, sharing: {} }];
  expect(() => createSolver({ theories, combination: delayed({ deduce: true }) })).toThrow(
    "deduction of equalities",
  );
  expect(createSolver({ theories, combination: delayed() }).check().status).toBe("sat");
});

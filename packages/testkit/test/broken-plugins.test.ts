import { negate, Trail } from "@modulo-smt/plugin-api";
import { createSolver } from "@modulo-smt/solver";
import { ContractViolation, checked, checkTheory } from "@modulo-smt/testkit";
import { expect, test } from "vitest";
import reachability from "../../../examples/reachability/src/index.js";
import order, { below, Rank, rank } from "../../create-theory/template/src/index.js";

/** A sound plugin with some members of its host or of its solver replaced. */
function sabotage(
  plugin,
  { host: breakHost = (_host) => ({}), solver: breakSolver = (_solver, _host) => ({}) },
) {
  return {
    ...plugin,
    name: "broken",
    create(host) {
      const members = breakHost(host);
      const solver = plugin.create(new Proxy(host, { get: (_, key) => members[key] ?? host[key] }));
      return { ...solver, ...breakSolver(solver, host) };
    },
  };
}

const dropsALiteral = sabotage(order(), {
  host: (host) => ({ conflict: (literals) => host.conflict(literals.slice(1)) }),
});

const broken = {
  "true-literals": sabotage(order(), {
    host: (host) => ({ conflict: (literals) => host.conflict([...literals, host.newLiteral()]) }),
  }),
  backtracking: sabotage(order(), { host: () => ({ trail: new Trail() }) }),
  "valid-conflicts": dropsALiteral,
  "valid-reasons": sabotage(reachability(), { solver: () => ({ explain() {} }) }),
  "earlier-reasons": sabotage(reachability(), {
    solver: (solver, host) => ({
      explain(token, reasons) {
        solver.explain(token, reasons);
        if (host.truthOf(token) === 1) reasons.push(token);
      },
    }),
  }),
  "valid-lemmas": sabotage(order(), {
    host: (host) => ({ addLemma: (literals) => host.addLemma(literals.slice(0, -1)) }),
  }),
  progress: sabotage(order(), {
    solver(solver, host) {
      const literal = host.newLiteral();
      return {
        check(effort) {
          solver.check(effort);
          if (effort === "final") host.addLemma([literal, negate(literal)]);
        },
      };
    },
  }),
  models: sabotage(order(), {
    solver: (solver) => ({ value: (term) => Rank.valueAt(99 - solver.value(term).index) }),
  }),
  sharing: sabotage(order(), { solver: () => ({ sharing: { addTerm() {}, classOf: (term) => term } }) }),
  verdicts: {
    ...order(),
    name: "broken",
    preprocessors: [
      { name: "hasty", run: (batch) => batch.assertions.push(batch.terms.not(batch.assertions[0])) },
    ],
  },
  exceptions: sabotage(order(), {
    solver: (solver, host) => ({
      registerAtom(atom, literal) {
        if (host.terms.kind(atom) === "equal") throw new Error("equalities are not written yet");
        solver.registerAtom(atom, literal);
      },
    }),
  }),
};

function violationOf(plugin) {
  try {
    checkTheory(plugin);
  } catch (error) {
    if (error instanceof ContractViolation) return error;
    throw error;
  }
}

test.each(Object.entries(broken))("catches a plugin that breaks the rule %s", (rule, plugin) => {
  const violation = violationOf(plugin);
  expect(violation?.rule, violation?.message).toBe(rule);
  expect(violation.plugin).toBe("broken");
  expect(violation.message.match(/\(assert /g).length, violation.message).toBeLessThanOrEqual(5);
});

test("the wrapper makes the checks in any solver", () => {
  const [a, b, c] = ["a", "b", "c"].map(rank);
  const check = (plugin) => {
    const solver = createSolver({ theories: [checked(plugin)] });
    return solver.check({ assume: [below(a, b), below(b, c), below(c, a)] }).status;
  };
  expect(check(order())).toBe("unsat");
  expect(() => check(dropsALiteral)).toThrow(/"broken" breaks the rule "valid-conflicts"/);
});

test("a run that decides next to nothing is not a pass", () => {
  const refusing = sabotage(order(), { solver: (_, host) => ({ registerAtom: () => host.refuse("no") }) });
  expect(() => checkTheory(refusing, { formulas: 20 })).toThrow(/refuses most of the formulas/);
  expect(() => checkTheory({ ...order(), signature: { theory: order().signature.theory } })).toThrow(
    /lists no sort/,
  );
});

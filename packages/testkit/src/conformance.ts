import { delayed } from "@modulo-smt/combination-delayed";
import { modelBased, modelEqualities } from "@modulo-smt/combination-model-based";
import { nelsonOppen } from "@modulo-smt/combination-nelson-oppen";
import { splitting } from "@modulo-smt/combination-splitting";
import type { CombinationStrategy, TheoryPlugin } from "@modulo-smt/plugin-api";
import { createSolver } from "@modulo-smt/solver";
import { type BoolExpression, type Operator, type Sort, TermStore } from "@modulo-smt/terms";
import { euf } from "@modulo-smt/theory-euf";
import { checked } from "./checked.js";
import { type Draw, randomClauses, typingsOf, withFunctions } from "./formulas.js";
import { findModel } from "./reference.js";
import { shrink } from "./shrink.js";
import { ContractViolation } from "./violation.js";

/** How {@link checkTheory} makes its formulas. */
export interface ConformanceOptions {
  /** How many formulas to try, half of them on the plugin alone. By default 300. */
  readonly formulas?: number;
  /** Another seed gives other formulas. By default 1. */
  readonly seed?: number;
  /** The sorts to use. By default those that the signature lists, which leaves out families such as arrays. */
  readonly sorts?: readonly Sort[];
  /** The operators to use. By default those that the signature lists. */
  readonly operators?: readonly Operator[];
  /** Builds an atom, where random applications of operators will not do, as for a fragment such as linear terms. */
  readonly atom?: (draw: Draw) => BoolExpression;
  /** The strategies under which to combine it with EUF. By default all five that it has the abilities for. */
  readonly strategies?: readonly CombinationStrategy[];
  /** Plugins for other theories' sorts that the formulas contain. */
  readonly others?: readonly TheoryPlugin[];
}

/** What {@link checkTheory} covered. */
export interface ConformanceReport {
  /** The checks that found a model. */
  sat: number;
  /** The checks that found none. */
  unsat: number;
  /** The checks in which the plugin refused an atom or gave up. */
  unknown: number;
  /** The names of the strategies under which it was combined with EUF. */
  strategies: string[];
}

/** One way to run formulas. */
interface Trial {
  readonly plugin: TheoryPlugin;
  readonly others: readonly TheoryPlugin[];
  readonly combination: CombinationStrategy | undefined;
  /** Whether half of the assertions come in a scope, with checks before, in and after it. */
  readonly scoped: boolean;
}

/** Far more than any formula of this size needs. */
const WORK_LIMIT = 5_000_000;
const ENDLESS = "The search does not end.";

/**
 * Tests a plugin on seeded random formulas, alone and combined with EUF under each strategy. Call it in any
 * test runner. It throws a {@link ContractViolation} that names the broken rule and a smallest failing input.
 */
export function checkTheory(plugin: TheoryPlugin, options: ConformanceOptions = {}): ConformanceReport {
  const { formulas = 300, seed = 1, sorts = plugin.signature.sorts ?? [], others = [], atom } = options;
  const alone = {
    sorts,
    typings: typingsOf(options.operators ?? plugin.signature.operators ?? [], sorts),
    atom,
  };
  if (sorts.length === 0 && alone.typings.length === 0 && atom === undefined) {
    throw new TypeError(
      `The signature of "${plugin.name}" lists no sort or operator: pass sorts, operators or atom`,
    );
  }
  const combined = withFunctions(alone);
  const canShare = (plugin.base ?? plugin).sharing !== undefined || sorts.length === 0;
  const strategies =
    options.strategies ??
    [modelBased(), modelEqualities(), nelsonOppen(), delayed(), splitting()].filter(
      (strategy) => canShare && strategy.missingAbility?.(plugin) === undefined,
    );
  const report = { sat: 0, unsat: 0, unknown: 0, strategies: strategies.map(({ name }) => name) };

  for (let index = 0; index < formulas; index++) {
    const combination = index % 2 === 1 ? strategies[(index >> 1) % strategies.length] : undefined;
    const trial: Trial = {
      plugin,
      others: combination ? [...others, euf()] : others,
      // Even alone, a plugin that builds on others may share terms with them.
      combination: combination ?? (others.length > 0 || plugin.requires ? modelBased() : undefined),
      scoped: index % 3 === 2,
    };
    const assertions = randomClauses(combination ? combined : alone, seed * formulas + index);
    const outcome = attempt(trial, assertions);
    if (outcome instanceof ContractViolation) {
      const plain = { ...trial, scoped: false };
      const again = attempt(plain, assertions);
      throw again instanceof ContractViolation
        ? minimised(plain, assertions, again)
        : minimised(trial, assertions, outcome);
    }
    for (const status of outcome) report[status]++;
  }
  if (report.unknown > report.sat + report.unsat) {
    throw new Error(
      `"${plugin.name}" refuses most of the formulas: pass operators or atom to stay in its fragment`,
    );
  }
  return report;
}

type Status = "sat" | "unsat" | "unknown";

function attempt(trial: Trial, assertions: readonly BoolExpression[]): Status[] | ContractViolation {
  try {
    return run(trial, assertions);
  } catch (error) {
    if (error instanceof ContractViolation) return error;
    return new ContractViolation(trial.plugin.name, "exceptions", String(error), { cause: error });
  }
}

function run(
  { plugin, others, combination, scoped }: Trial,
  assertions: readonly BoolExpression[],
): Status[] {
  const solver = createSolver({ theories: [checked(plugin), ...others], combination });
  const check = (live: readonly BoolExpression[]): Status => {
    const result = solver.check({ maxWork: WORK_LIMIT });
    if (result.status === "unsat") {
      const terms = new TermStore();
      const model = findModel(
        terms,
        live.map((assertion) => ({ formula: terms.intern(assertion), holds: true })),
      );
      if (model !== undefined)
        throw new ContractViolation(plugin.name, "verdicts", `The answer is unsat, but a model is ${model}.`);
    } else if (result.status === "unknown") {
      // The engine evaluates the assertions in every model, and calls a failure a bug.
      if (result.reason === "bug") throw new ContractViolation(plugin.name, "models", result.message);
      if (result.reason === "limit") throw new ContractViolation(plugin.name, "progress", ENDLESS);
    }
    return result.status;
  };

  const outer = scoped ? assertions.slice(0, assertions.length >> 1) : assertions;
  solver.assert(...outer);
  const statuses = [check(outer)];
  if (!scoped) return statuses;
  solver.push();
  solver.assert(...assertions.slice(outer.length));
  statuses.push(check(assertions));
  solver.pop();
  return [...statuses, check(outer)];
}

function minimised(
  trial: Trial,
  assertions: readonly BoolExpression[],
  first: ContractViolation,
): ContractViolation {
  let violation = first;
  // Each of these may take the whole work limit.
  let endlessRuns = 30;
  const smallest = shrink(assertions, (candidate) => {
    if (first.evidence === ENDLESS && endlessRuns-- <= 0) return false;
    const outcome = attempt(trial, candidate);
    if (!(outcome instanceof ContractViolation) || outcome.rule !== first.rule) return false;
    violation = outcome;
    return true;
  });
  const lines = smallest.map((assertion) => `(assert ${assertion})`);
  if (trial.scoped) lines.splice(lines.length >> 1, 0, "(check-sat)", "(push)");
  const setting =
    trial.others.length > 0
      ? `with ${trial.others.map(({ name }) => name).join(", ")} under ${trial.combination?.name}`
      : "alone";
  const script = [...lines, "(check-sat)", ...(trial.scoped ? ["(pop)", "(check-sat)"] : [])].join("\n  ");
  return new ContractViolation(
    violation.plugin,
    violation.rule,
    `${violation.evidence}\nSmallest input, ${setting}:\n  ${script}`,
    { cause: violation.cause },
  );
}

import {
  and,
  type BoolExpression,
  type Expression,
  type Formula,
  type Model,
  not,
  or,
  type Term,
} from "@modulo-smt/terms";
import { AssemblyError, missingTheory, TheoryCensus } from "./assembly.js";
import { runSteps, runStepsAsync } from "./drive.js";
import type { CheckOptions, SolverOptions } from "./options.js";
import type { CheckResult, UnknownResult } from "./results.js";
import { TermSolver } from "./term-solver.js";

/** The outcome of {@link Solver.prove}. */
export type ProofResult =
  | {
      /** The claim follows from the assertions. */
      readonly status: "proved";
    }
  | {
      /** The claim does not follow. */
      readonly status: "refuted";
      /** A solution of the assertions in which the claim is false. */
      readonly counterexample: Model;
    }
  | UnknownResult;

/** A stack of assertions that can be checked again and again. It needs no disposal. */
export class Solver {
  /** The same solver at the level of terms, for front ends and extensions. */
  readonly termSolver: TermSolver;
  /** The tracked expressions, by their place on the stack of assertions. */
  private readonly tracked: { readonly index: number; readonly expression: BoolExpression }[] = [];

  /** Same as {@link createSolver}. */
  constructor(options?: SolverOptions) {
    this.termSolver = new TermSolver(options);
  }

  /** Adds formulas, singly or in arrays. Throws an {@link AssemblyError}, and adds none, if a theory is missing. */
  assert(...formulas: (Formula | readonly Formula[])[]): void {
    for (const term of this.intern(asExpressions(formulas))) this.termSolver.assert(term);
  }

  /** Like `assert`, but these formulas can appear in a core. Preprocessing can do less with them. */
  track(...formulas: (Formula | readonly Formula[])[]): void {
    const expressions = asExpressions(formulas);
    this.intern(expressions).forEach((term, position) => {
      this.termSolver.assert(term, true);
      this.tracked.push({ index: this.termSolver.assertions.length - 1, expression: expressions[position] });
    });
  }

  /** Opens a scope. */
  push(): void {
    this.termSolver.push();
  }

  /** Closes scopes, and retracts what was asserted in them. */
  pop(count = 1): void {
    this.termSolver.pop(count);
    const { length } = this.termSolver.assertions;
    while (this.tracked.length > 0 && this.tracked[this.tracked.length - 1].index >= length)
      this.tracked.pop();
  }

  /** Closes all scopes and retracts everything. */
  reset(): void {
    this.termSolver.reset();
    this.tracked.length = 0;
  }

  /** Decides whether the assertions can all hold. */
  check(options?: CheckOptions<Formula>): CheckResult<BoolExpression> {
    return runSteps(this.steps(options));
  }

  /** Like `check`, but lets the event loop run. The solver cannot be changed until it has answered. */
  checkAsync(options?: CheckOptions<Formula>): Promise<CheckResult<BoolExpression>> {
    return runStepsAsync(this.steps(options));
  }

  /** Decides whether a claim follows from the assertions. */
  prove(claim: Formula, options: CheckOptions<Formula> = {}): ProofResult {
    const result = this.check({ ...options, assume: [...(options.assume ?? []), not(claim)] });
    if (result.status === "sat") return { status: "refuted", counterexample: result.model };
    return result.status === "unsat" ? { status: "proved" } : result;
  }

  /**
   * One model for each combination of values that the given expressions can take. Their sorts must accept
   * plain values, as Bool, numbers and enumerations do. The limits apply to each model; if one is reached,
   * the iterator throws an error whose `cause` is the {@link UnknownResult}. It keeps a scope open until it
   * ends or the loop is left.
   */
  *solutions(expressions: readonly Expression[], options?: CheckOptions<Formula>): Generator<Model, void> {
    const { termSolver } = this;
    const depth = termSolver.scopeCount;
    const seen = new Set<string>();
    this.push();
    try {
      for (;;) {
        const result = this.check(options);
        if (result.status === "unsat") return;
        if (result.status === "unknown") throw new Error(result.message, { cause: result });
        const values = expressions.map((expression) => result.model.get(expression));
        const another = or(expressions.map((expression, index) => expression.ne(values[index])));
        // Evaluating every blocking clause in every model would be quadratic. This check is equivalent.
        const key = JSON.stringify(
          values.map((value, index) => String(expressions[index].sort.keyOf(value))),
        );
        if (seen.has(key)) throw new Error("A solution came twice. This is a bug in Modulo or in a plugin");
        seen.add(key);
        termSolver.assertUnverified(this.intern([another])[0]);
        yield result.model;
      }
    } finally {
      this.pop(Math.max(0, termSolver.scopeCount - depth));
    }
  }

  /** Counters over the solver's whole life. A plugin's counters start with its name. */
  statistics(): Record<string, number> {
    return this.termSolver.statistics();
  }

  /** A check as a generator that does a millisecond or two of searching per step. Finish it or `return`. */
  *steps(options: CheckOptions<Formula> = {}): Generator<void, CheckResult<BoolExpression>> {
    const { termSolver } = this;
    const size = termSolver.terms.size;
    const assumed = asExpressions([options.assume ?? []]);
    const assume = this.intern(assumed);
    try {
      const result = yield* termSolver.steps({ ...options, assume });
      if (result.status !== "unsat") return result;
      const expressions = new Map(assume.map((term, index) => [term, assumed[index]]));
      for (const { index, expression } of this.tracked)
        expressions.set(termSolver.assertions[index].term, expression);
      return { status: "unsat", core: result.core.map((term) => expressions.get(term) as BoolExpression) };
    } finally {
      termSolver.forgetTerms(size);
    }
  }

  /** Copies expressions into the store. If that fails, the store is left as it was. */
  private intern(expressions: readonly Expression[]): Term[] {
    const { termSolver } = this;
    const { terms } = termSolver;
    const size = terms.size;
    // This cuts nothing, but throws during a check, before anything has changed.
    termSolver.forgetTerms(size);
    try {
      const result = expressions.map((expression) => terms.intern(expression));
      const census = new TheoryCensus();
      for (let term = size; term < terms.size; term++) census.add(terms, term);
      const missing = census.findMissing(termSolver.theories);
      if (missing !== undefined) throw new AssemblyError(missingTheory(missing));
      return result;
    } catch (error) {
      termSolver.forgetTerms(size);
      throw error;
    }
  }
}

function asExpressions(formulas: readonly (Formula | readonly Formula[])[]): readonly BoolExpression[] {
  return and(...formulas).args as readonly BoolExpression[];
}

/** Assembles a solver from plugins. With none, it solves propositional logic. */
export function createSolver(options?: SolverOptions): Solver {
  return new Solver(options);
}

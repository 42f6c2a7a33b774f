import type { FunctionValue, Interpretation } from "./interpretation.js";
import type { Application, Operator } from "./operator.js";
import type { Sort } from "./sort.js";
import type { Term, TermStore } from "./store.js";

/** One reused object that describes whichever term is being evaluated. */
class CurrentApplication implements Application {
  term: Term = 0;
  private readonly terms: TermStore;
  private readonly interpretation: Interpretation;

  constructor(terms: TermStore, interpretation: Interpretation) {
    this.terms = terms;
    this.interpretation = interpretation;
  }

  get sort(): Sort {
    return this.terms.sort(this.term);
  }

  argumentSort(index: number): Sort {
    return this.terms.sort(this.terms.argument(this.term, index));
  }

  tableOf(operator: Operator): FunctionValue {
    return this.interpretation.tableOf(operator);
  }
}

/** Computes the values of terms, at any depth, and remembers them. */
export class Evaluator {
  /** The meaning of the constants and free operators. */
  readonly interpretation: Interpretation;
  private readonly terms: TermStore;
  private readonly values: unknown[] = [];
  private readonly application: CurrentApplication;

  /** Makes an evaluator for the terms of one store. */
  constructor(terms: TermStore, interpretation: Interpretation) {
    this.terms = terms;
    this.interpretation = interpretation;
    this.application = new CurrentApplication(terms, interpretation);
  }

  /** The value of a term. */
  evaluate(root: Term): unknown {
    const { terms, values } = this;
    while (values.length <= root) values.push(undefined);
    if (values[root] !== undefined) return values[root];
    const pending = [root];
    while (pending.length > 0) {
      const height = pending.length;
      const term = pending[height - 1];
      if (values[term] === undefined) {
        for (let index = terms.arity(term) - 1; index >= 0; index--) {
          const argument = terms.argument(term, index);
          if (values[argument] === undefined) pending.push(argument);
        }
        if (pending.length > height) continue;
        values[term] = this.compute(term);
      }
      pending.pop();
    }
    return values[root];
  }

  /**
   * Extends the interpretation so that a constant, or a free or partial application, has this value.
   * Define a term before evaluating anything that contains it.
   */
  define(term: Term, value: unknown): void {
    const { terms } = this;
    const operator = terms.operator(term);
    if (operator.kind === "constant") this.interpretation.assign(operator, value);
    else {
      const args = terms.arguments(term).map((argument) => this.evaluate(argument));
      if (this.specified(term, args) === undefined) this.tableFor(term).define(args, value);
    }
  }

  private compute(term: Term): unknown {
    const { terms } = this;
    const operator = terms.operator(term);
    if (operator.kind === "literal") return terms.value(term);
    if (operator.kind === "constant") {
      return this.interpretation.constantValue(operator) ?? terms.sort(term).valueAt(0);
    }
    const args: unknown[] = [];
    for (let index = 0; index < terms.arity(term); index++)
      args.push(this.values[terms.argument(term, index)]);
    return this.specified(term, args) ?? this.tableFor(term).get(...args);
  }

  private specified(term: Term, args: readonly unknown[]): unknown {
    this.application.term = term;
    return this.terms.operator(term).definition.evaluate?.(args, this.application);
  }

  private tableFor(term: Term): FunctionValue {
    const { terms } = this;
    const operator = terms.operator(term);
    return this.interpretation.tableOf(
      operator,
      operator.rank ?? {
        domain: terms.arguments(term).map((argument) => terms.sort(argument)),
        range: terms.sort(term),
      },
    );
  }
}

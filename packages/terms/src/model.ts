import { Evaluator } from "./evaluator.js";
import type { Expression, ValueOf } from "./expression.js";
import type { FunctionValue, Interpretation } from "./interpretation.js";
import { TermStore } from "./store.js";
import type { FunctionSymbol, ValuesOf } from "./symbols.js";

/** A solution. It gives every expression a value, and stays valid whatever its solver does next. */
export class Model {
  /** The values and tables behind it, for use with an {@link Evaluator}. */
  readonly interpretation: Interpretation;

  /** Wraps an interpretation. */
  constructor(interpretation: Interpretation) {
    this.interpretation = interpretation;
  }

  /** The value of an expression. An unknown that no assertion constrains has its sort's default value. */
  get<E extends Expression>(expression: E): ValueOf<E>;
  /** The table of a function. */
  get<Args extends readonly Expression[], Result extends Expression>(
    symbol: FunctionSymbol<Args, Result>,
  ): FunctionValue<ValuesOf<Args>, ValueOf<Result>>;
  get(subject: Expression | FunctionSymbol<readonly Expression[], Expression>): unknown {
    const { interpretation } = this;
    if (typeof subject === "function") return interpretation.tableOf(subject.operator);
    if (subject.operator.kind === "constant") {
      return interpretation.constantValue(subject.operator) ?? subject.sort.valueAt(0);
    }
    const terms = new TermStore();
    return new Evaluator(terms, interpretation).evaluate(terms.intern(subject));
  }
}

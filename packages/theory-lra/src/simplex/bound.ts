import type { Literal } from "@modulo-smt/plugin-api";
import type { DeltaRational } from "./delta-rational.js";

/** A variable of the simplex: an index, counted from 0. */
export type Variable = number;

/** The constraint `variable <= value` or `variable >= value`. It may be asserted any number of times. */
export class Bound {
  /** The variable that it limits. */
  readonly variable: Variable;
  /** Whether it limits it from above. */
  readonly isUpper: boolean;
  /** The limit. */
  readonly value: DeltaRational;
  /** The literal, or all the literals, from which it follows. A temporary bound has none. */
  readonly reason: Literal | readonly Literal[];
  /** @internal The scale of the assignment for which the next three fields were computed. */
  scale = 0;
  /** @internal The value in doubles, laid out as in the assignment. NaN fixes the fields' representation. */
  real = Number.NaN;
  /** @internal */
  delta = Number.NaN;
  /** @internal */
  error = Number.NaN;

  /** Makes the bound, without asserting it. */
  constructor(
    variable: Variable,
    isUpper: boolean,
    value: DeltaRational,
    reason: Literal | readonly Literal[] = [],
  ) {
    this.variable = variable;
    this.isUpper = isUpper;
    this.value = value;
    this.reason = reason;
  }

  /** Appends its reasons. */
  explain(reasons: Literal[]): void {
    const { reason } = this;
    if (typeof reason === "number") reasons.push(reason);
    else for (let index = 0; index < reason.length; index++) reasons.push(reason[index]);
  }
}

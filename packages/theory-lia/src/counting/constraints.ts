import { Int, type IntExpression, sum } from "@modulo-smt/arith";
import type { Signature } from "@modulo-smt/plugin-api";
import {
  Bool,
  type BoolExpression,
  type Formula,
  ite,
  Operator,
  SortError,
  type Theory,
} from "@modulo-smt/terms";

const COUNTING: Theory = { name: "counting", package: "@modulo-smt/theory-lia" };

/** Z3's names. The indices are a limit, and for `pb...` then a weight per argument. */
const NAMES = ["at-most", "at-least", "pble", "pbge", "pbeq"];

/** What an operator says: that the weights of its true arguments add up to a number in a range. */
export function meaningOf(operator: Operator): {
  least: number;
  most: number;
  weight(index: number): number;
} {
  const { name, indices } = operator;
  const limit = Number(indices[0]);
  return {
    least: name === "at-most" || name === "pble" ? Number.NEGATIVE_INFINITY : limit,
    most: name === "at-least" || name === "pbge" ? Number.POSITIVE_INFINITY : limit,
    weight: (index) => Number(indices[index + 1] ?? 1),
  };
}

export function countingOperator(name: string, indices: readonly number[]): Operator {
  const total = indices.reduce((partial, index) => partial + Math.abs(index), 0);
  if (!indices.every(Number.isInteger) || total > 2 ** 50) {
    throw new SortError("A limit and its weights must be integers that add up to at most 2^50");
  }
  const operator: Operator = new Operator({
    name,
    indices,
    theory: COUNTING,
    type: (sorts) =>
      indices.length === 1 + (name.startsWith("pb") ? sorts.length : 0) &&
      sorts.every((sort) => sort.is(Bool))
        ? Bool
        : undefined,
    evaluate(args) {
      const { least, most, weight } = meaningOf(operator);
      const count = args.reduce<number>(
        (partial, holds, index) => (holds ? partial + weight(index) : partial),
        0,
      );
      return least <= count && count <= most;
    },
  });
  return operator;
}

export const countingSignature: Signature = {
  theory: COUNTING,
  readTerm: (terms, { name, indices }, args) =>
    indices.length > 0 && NAMES.includes(name)
      ? terms.make(countingOperator(name, indices.map(Number)), args)
      : undefined,
};

function checkWeights(formulas: readonly Formula[], weights: readonly unknown[]): void {
  if (weights.length !== formulas.length) {
    throw new SortError(`Expected a weight for each of ${formulas.length} formulas, got ${weights.length}`);
  }
}

function constrain(
  name: string,
  limit: number,
  formulas: readonly Formula[],
  weights?: readonly number[],
): BoolExpression {
  const args = formulas.map((formula) => Bool.from(formula));
  let rest = limit;
  if (weights !== undefined) checkWeights(formulas, weights);
  // SMT-LIB has no negative indices, so a negative weight goes to the negated formula.
  weights?.forEach((weight, index) => {
    if (weight >= 0) return;
    args[index] = args[index].not();
    rest -= weight;
  });
  const operator = countingOperator(name, [rest, ...(weights ?? []).map(Math.abs)]);
  if (rest >= 0 && args.length > 0) return Bool.apply(operator, args);
  const { least, most } = meaningOf(operator);
  return Bool.from(least <= 0 && most >= 0);
}

/** At most `limit` of the formulas hold. With `weights`, those of the true ones add up to at most `limit`. */
export function atMost(
  limit: number,
  formulas: readonly Formula[],
  weights?: readonly number[],
): BoolExpression {
  return constrain(weights ? "pble" : "at-most", limit, formulas, weights);
}

/** At least `limit` of the formulas hold. With `weights`, those of the true ones add up to at least `limit`. */
export function atLeast(
  limit: number,
  formulas: readonly Formula[],
  weights?: readonly number[],
): BoolExpression {
  return constrain(weights ? "pbge" : "at-least", limit, formulas, weights);
}

/** Exactly `count` of the formulas hold. With `weights`, those of the true ones add up to `count`. */
export function exactly(
  count: number,
  formulas: readonly Formula[],
  weights?: readonly number[],
): BoolExpression {
  return constrain("pbeq", count, formulas, weights ?? formulas.map(() => 1));
}

/**
 * The number of true formulas, or the sum of their weights, as an integer to calculate with or to optimise.
 * To compare it with a number, {@link atMost}, {@link atLeast} and {@link exactly} are faster.
 */
export function weightedSum(
  formulas: readonly Formula[],
  weights?: readonly (number | bigint)[],
): IntExpression {
  if (weights !== undefined) checkWeights(formulas, weights);
  return sum(formulas.map((formula, index) => ite(formula, Int.from(weights?.[index] ?? 1), 0)));
}

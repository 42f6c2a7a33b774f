import { SortError } from "./errors.js";
import {
  AND,
  Bool,
  type BoolExpression,
  connect,
  DISTINCT,
  Expression,
  type Formula,
  IMPLIES,
  ITE,
  NOT,
  type Operand,
  OR,
  XOR,
} from "./expression.js";
import type { Sort } from "./sort.js";
import { constant } from "./symbols.js";

/** The Boolean constant with this name. */
export function bool(name: string): BoolExpression {
  return constant(name, Bool);
}

/** The formula does not hold. */
export function not(formula: Formula): BoolExpression {
  return connect(NOT, [formula]);
}

/** All the formulas hold. Pass them singly or in arrays. */
export function and(...formulas: (Formula | readonly Formula[])[]): BoolExpression {
  return connect(AND, formulas);
}

/** At least one of the formulas holds. Pass them singly or in arrays. */
export function or(...formulas: (Formula | readonly Formula[])[]): BoolExpression {
  return connect(OR, formulas);
}

/** Exactly one of the two holds. */
export function xor(left: Formula, right: Formula): BoolExpression {
  return connect(XOR, [left, right]);
}

/** If the premise holds, so does the conclusion. */
export function implies(premise: Formula, conclusion: Formula): BoolExpression {
  return connect(IMPLIES, [premise, conclusion]);
}

/** No two of the expressions are equal. Pass them singly or in arrays. */
export function distinct<E extends Expression>(
  first: E | readonly E[],
  ...others: NoInfer<E | readonly E[]>[]
): BoolExpression {
  const args = [first, ...others].flat() as Expression[];
  return args.length < 2 ? Bool.from(true) : Bool.apply(DISTINCT, args);
}

/** One of two branches, chosen by a condition. One branch must be an expression, to tell the sort. */
export function ite<E extends Expression>(condition: Formula, whenTrue: E, whenFalse: NoInfer<Operand<E>>): E;
/** One of two branches, chosen by a condition. One branch must be an expression, to tell the sort. */
export function ite<E extends Expression>(condition: Formula, whenTrue: NoInfer<Operand<E>>, whenFalse: E): E;
export function ite(condition: Formula, whenTrue: unknown, whenFalse: unknown): Expression {
  const sort: Sort | undefined = [whenTrue, whenFalse].find((branch) => branch instanceof Expression)?.sort;
  if (sort === undefined) throw new SortError("ite needs an expression in one branch, such as Int.from(1)");
  return sort.apply(ITE, [Bool.from(condition), sort.from(whenTrue), sort.from(whenFalse)]);
}

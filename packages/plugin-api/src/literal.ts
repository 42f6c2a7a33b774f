/**
 * A Boolean variable of the search, or its negation. Variable `v` has the literals `2v` and `2v + 1`,
 * so both index arrays well.
 */
export type Literal = number;

/** The literal that always holds. */
export const TRUE_LITERAL: Literal = 0;
/** The literal that never holds. */
export const FALSE_LITERAL: Literal = 1;

/** The opposite literal. */
export function negate(literal: Literal): Literal {
  return literal ^ 1;
}

/** The variable of a literal. */
export function variableOf(literal: Literal): number {
  return literal >> 1;
}

/** Whether a literal says that its variable is true. */
export function isPositive(literal: Literal): boolean {
  return (literal & 1) === 0;
}

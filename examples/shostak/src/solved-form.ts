import type { Literal } from "@modulo-smt/plugin-api";
import { Rational, type Term } from "@modulo-smt/terms";

/** The key of the constant summand. No term has this number. */
export const ONE = -1;

/** A sum of multiples of unknowns and of {@link ONE}, without zero coefficients. That makes it canonical. */
export type Sum = ReadonlyMap<Term, Rational>;

/** A sum, together with the asserted equations that were used to derive it. */
export interface Derived {
  readonly sum: Sum;
  readonly reasons: ReadonlySet<Literal>;
}

/** Definitions of unknowns. No defined unknown occurs in any definition. */
export type SolvedForm = ReadonlyMap<Term, Derived>;

/** Applies the definitions. Two sums give the same result exactly when the equations make them equal. */
export function canonize({ sum, reasons }: Derived, solved: SolvedForm): Derived {
  const result = new Map<Term, Rational>();
  const used = new Set(reasons);
  for (const [unknown, factor] of sum) {
    const definition = solved.get(unknown);
    for (const reason of definition?.reasons ?? []) used.add(reason);
    for (const [other, coefficient] of definition?.sum ?? [[unknown, Rational.ONE] as const]) {
      const total = factor.mul(coefficient).add(result.get(other) ?? Rational.ZERO);
      if (total.sign === 0) result.delete(other);
      else result.set(other, total);
    }
  }
  return { sum: result, reasons: used };
}

/** Adds the canonical equation `sum = 0` to a solved form. Gives `undefined` if it has no solution. */
export function solve({ sum, reasons }: Derived, solved: SolvedForm): SolvedForm | undefined {
  const pivot = [...sum].find(([unknown]) => unknown !== ONE);
  if (pivot === undefined) return sum.size === 0 ? solved : undefined;
  const [unknown, factor] = pivot;
  const rest = [...sum].filter(([other]) => other !== unknown);
  const value = new Map(rest.map(([other, coefficient]) => [other, coefficient.div(factor).neg()]));
  const step: SolvedForm = new Map([[unknown, { sum: value, reasons }]]);
  const result = new Map(step);
  for (const [other, definition] of solved) {
    result.set(other, definition.sum.has(unknown) ? canonize(definition, step) : definition);
  }
  return result;
}

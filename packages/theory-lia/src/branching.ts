import type { Rational } from "@modulo-smt/terms";
import type { Simplex, SimplexHost, Variable } from "@modulo-smt/theory-lra";
import { HALF } from "./lattice/affine.js";

/** A split into `variable <= limit` and `variable >= limit + 1`. */
export interface Branch {
  readonly variable: Variable;
  readonly limit: Rational;
  /** Whether to try the first of the two first. */
  readonly isDown: boolean;
}

/** Splits the fractional integer with the narrowest range, as that leaves the fewest cases. */
export function chooseBranch(host: SimplexHost, simplex: Simplex, fractional: readonly Variable[]): Branch {
  let variable = fractional[0];
  let narrowest = Number.POSITIVE_INFINITY;
  let ties = 0;
  for (const candidate of fractional) {
    const lower = simplex.lower[candidate];
    const upper = simplex.upper[candidate];
    const range =
      lower && upper ? upper.value.real.sub(lower.value.real).toNumber() : Number.POSITIVE_INFINITY;
    if (range > narrowest) continue;
    ties = range < narrowest ? 1 : ties + 1;
    narrowest = range;
    if (ties === 1 || host.random() * ties < 1) variable = candidate;
  }
  const value = simplex.value(variable);
  const limit = value.floor();
  return { variable, limit, isDown: value.real.sub(limit).compare(HALF) < 0 };
}

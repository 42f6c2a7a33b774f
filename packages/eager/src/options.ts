/** How {@link eager} translates. */
export interface EagerOptions {
  /**
   * - `"small-domain"`: each variable becomes enough bits to hold some solution. For equalities and integers.
   * - `"direct"`: each atom becomes a Boolean, and proof steps become clauses. For equalities, integer
   *   differences and linear reals. On other integer atoms it can only prove `unsat`.
   * - `"hybrid"` (default): per group of connected variables, whichever applies and is smaller.
   */
  readonly encoding?: "small-domain" | "direct" | "hybrid" | undefined;
  /** How functions are removed: by nested `ite` with positive equality (default), or by Ackermann's constraints. */
  readonly functions?: "ite" | "ackermann" | undefined;
  /** Whether small domains start at one bit, and widen only for the groups that a refutation blames. */
  readonly grow?: boolean | undefined;
  /** The answer is `unknown` once the translation has taken this many terms and steps. Default one million. */
  readonly maxSize?: number | undefined;
  /** Receives each complete translation as DIMACS CNF, which is satisfiable exactly when the problem is. */
  readonly onDimacs?: ((text: string) => void) | undefined;
}

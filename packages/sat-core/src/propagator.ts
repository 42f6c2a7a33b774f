/** Variable `v` has the positive literal `2v` and the negative literal `2v + 1`. */
export type Literal = number;

/** What a propagator found in one call. */
export type PropagatorResult =
  /** It has finished. The search picks up whatever literals, clauses or conflict it reported. */
  | "done"
  /** It ran out of budget. `solve` returns `"paused"` and repeats this call on `resume`. */
  | "paused";

/**
 * The one hook of the search: outside reasoning that runs whenever unit propagation stalls.
 * It reads new literals from `SatSolver.trail` and answers through `imply`, `conflict`,
 * `addClause`, `newVariable` and `suggestDecision`.
 */
export interface Propagator {
  /** Called at every fixpoint of unit propagation, and so before every decision. */
  propagate(): PropagatorResult;
  /** Called when every decidable variable has a value. Reporting nothing new accepts the assignment. */
  finalCheck(): PropagatorResult;
  /** Appends to `reasons` the true literals, all assigned earlier, that made it `imply` this one. */
  explain(literal: Literal, reasons: Literal[]): void;
  /** A decision level opens. Everything on the trail has been offered to `propagate`. */
  openLevel(): void;
  /** The trail has been cut back to `level`. */
  backtrack(level: number): void;
  /** Picks the literal to decide on: `saved`, which the search prefers, or its negation. */
  phase(saved: Literal): Literal;
}

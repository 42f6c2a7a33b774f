import type { Literal } from "./propagator.js";

/** Watches the steps of a search. Every array is a fresh copy. An observer must not call the solver's mutators. */
export interface SearchObserver {
  /** `literal` was decided, or assumed, at `level`. All assumptions share level 1. */
  decide?(literal: Literal, level: number): void;
  /** `clause` had become unit and made `literal` true. */
  propagate?(literal: Literal, clause: Literal[]): void;
  /** The propagator made `literal` true. */
  imply?(literal: Literal): void;
  /** Every literal of `clause` is false. `fromPropagator` tells a reported conflict from a stored clause. */
  conflict?(clause: Literal[], fromPropagator: boolean): void;
  /** The propagator justified `literal`. `clause` is that literal followed by its negated reasons. */
  explain?(literal: Literal, clause: Literal[]): void;
  /** Conflict analysis learned `clause`, whose first literal is asserted after the backjump. */
  learn?(clause: Literal[]): void;
  /** Simplification derived `clause`. The empty clause ends a refutation. */
  derive?(clause: Literal[]): void;
  /** The trail was cut back to `level`, for whatever cause. */
  backjump?(level: number): void;
  /** The search restarts. A `backjump` follows unless it would repeat every decision. */
  restart?(): void;
  /** `clause` was deleted. */
  forget?(clause: Literal[]): void;
}

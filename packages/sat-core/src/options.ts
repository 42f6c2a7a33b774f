/** The heuristics of the search. They change its speed and its models, never its verdict. */
export interface SearchOptions {
  /** Seeds the random decisions. Equal input and seed give equal runs. Default 1. */
  seed: number;
  /**
   * When to restart.
   * - `"glue"`: whenever recent learned clauses are worse than the long-run average.
   * - `"luby"`: after `restartInterval` conflicts times 1, 1, 2, 1, 1, 2, 4, …
   * - `"geometric"`: after `restartInterval` conflicts, growing by `restartFactor`.
   * - `"inner-outer"`: geometric, but starting over at a limit that itself grows by `restartFactor`.
   * - `"alternating"` (default): ever longer turns of `"glue"` (focused) and of slow `"luby"` (stable).
   */
  restarts: "glue" | "luby" | "geometric" | "inner-outer" | "alternating";
  /** Conflicts before the first restart of the counting policies. Default 100. */
  restartInterval: number;
  /** Growth of the `"geometric"` and `"inner-outer"` intervals. Default 1.5. */
  restartFactor: number;
  /**
   * The value that a decision tries first.
   * - `"saved"`: the variable's last value.
   * - `"false"`: false, or what `setPhase` gave.
   * - `"target"` (default): its value in the longest conflict-free trail, with periodic resets.
   *   Focused turns of `"alternating"` restarts use the saved value.
   */
  phase: "saved" | "false" | "target";
  /** The share of decisions that pick a random variable. Default 0. */
  randomDecisions: number;
  /** What is left of a variable's activity after one conflict. Default 0.95. */
  decay: number;
  /**
   * Learned clauses are thinned out every `reduceInterval * sqrt(conflicts)` conflicts.
   * Default 4, or 10 with a propagator.
   */
  reduceInterval: number;
  /** The share of the learned clauses not in recent use that each reduction forgets. Default 0.75. */
  reduceFraction: number;
  /** A propagator's conflicts and reasons of up to this many literals become learned clauses. Default 12. */
  keepLemmaSize: number;
}

export function defaultOptions(): SearchOptions {
  return {
    seed: 1,
    restarts: "alternating",
    restartInterval: 100,
    restartFactor: 1.5,
    phase: "target",
    randomDecisions: 0,
    decay: 0.95,
    reduceInterval: 10,
    reduceFraction: 0.75,
    keepLemmaSize: 12,
  };
}

/** Copies the given options into `current`. Throws a `RangeError` for one that could stall the search. */
export function updateOptions(current: SearchOptions, changes: Partial<SearchOptions>): void {
  for (const [name, value] of Object.entries(changes)) {
    if (!(name in current)) throw new RangeError(`Unknown search option "${name}"`);
    if (value === undefined) continue;
    if (!isValid(name, value)) throw new RangeError(`The search option "${name}" cannot be ${value}`);
    (current as unknown as Record<string, unknown>)[name] = value;
  }
}

function isValid(name: string, value: string | number): boolean {
  if (name === "restarts") return /^(glue|luby|geometric|inner-outer|alternating)$/.test(`${value}`);
  if (name === "phase") return /^(saved|false|target)$/.test(`${value}`);
  if (typeof value !== "number") return false;
  if (name === "decay") return value > 0 && value <= 1;
  return name === "seed" || value >= (name.startsWith("restart") ? 1 : 0);
}

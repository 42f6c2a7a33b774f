import { Analysis } from "./analysis.js";
import { LITERALS, learnedFlags } from "./arena.js";
import { NO_REASON } from "./assignment.js";
import { Cleanup } from "./cleanup.js";
import { NO_LITERAL } from "./decisions.js";
import { Intake } from "./intake.js";
import { Lemmas } from "./lemmas.js";
import { propagateUnits } from "./propagate.js";
import type { Literal } from "./propagator.js";
import { Restarts } from "./restarts.js";
import { NO_CONFLICT, type SearchState } from "./state.js";

/** How a call to `solve` or `resume` ended. */
export type SatResult = "sat" | "unsat" | "paused";

// The steps of the loop. Any of them can be the one at which a paused search resumes.
const PROPAGATE_UNITS = 0;
const ASK_PROPAGATOR = 1;
const FINAL_CHECK = 2;

/** What a decision costs, with its share of the heap and of backtracking. */
const DECISION_WORK = 10;

/**
 * The CDCL loop. All assumptions share level 1, so no restart or backjump repeats them, and a conflict
 * at that level ends the search.
 */
export class Search {
  readonly intake: Intake;
  readonly restarts: Restarts;
  /** The search pauses once `state.work` reaches this. */
  workLimit = Infinity;
  /** The propagator has added a literal, clause or variable since it was last called afresh. */
  changed = false;
  failedAssumptions: Literal[] = [];
  /** Inside `Propagator.propagate` or `finalCheck`, where a conflict can be acted on at once. */
  consulting = false;
  private reportedConflict = NO_CONFLICT;
  private step = PROPAGATE_UNITS;
  private assumptions: readonly Literal[] = [];
  private assumed = 0;
  private readonly state: SearchState;
  private readonly lemmas: Lemmas;
  private readonly analysis: Analysis;
  private readonly cleanup: Cleanup;

  constructor(state: SearchState) {
    this.state = state;
    this.intake = new Intake(state);
    this.restarts = new Restarts(state.options);
    this.lemmas = new Lemmas(state);
    this.analysis = new Analysis(state, this.lemmas);
    this.cleanup = new Cleanup(state);
  }

  /** The trail must be at level 0. */
  start(assumptions: readonly Literal[]): void {
    this.assumptions = assumptions;
    this.failedAssumptions = [];
    this.step = PROPAGATE_UNITS;
    this.restarts.startSearch(this.state.work);
    this.state.decisions.startSearch();
  }

  /** Drops what an exception from the propagator may have left half done. */
  recover(): void {
    this.consulting = false;
    this.reportedConflict = NO_CONFLICT;
    this.analysis.clearMarks();
  }

  reportConflict(trueLiterals: readonly Literal[]): void {
    if (this.reportedConflict === NO_CONFLICT)
      this.reportedConflict = this.lemmas.storeConflict(trueLiterals);
  }

  run(): SatResult {
    const state = this.state;
    const { assignment, propagator } = state;
    while (!state.refuted) {
      if (state.work >= this.workLimit) return "paused";
      const step = this.step;
      this.step = PROPAGATE_UNITS;

      if (step === PROPAGATE_UNITS) {
        const conflict = this.propagate();
        if (conflict !== NO_CONFLICT) {
          state.observer?.conflict?.(state.arena.literals(conflict), false);
          if (!this.resolve(conflict)) break;
        } else if (assignment.level === 1 && this.assumed < this.assumptions.length) {
          if (!this.assume(this.assumptions[this.assumed++])) break;
        } else {
          this.changed = false;
          this.step = ASK_PROPAGATOR;
        }
        continue;
      }

      if (propagator !== undefined) {
        this.consulting = true;
        const result = step === FINAL_CHECK ? propagator.finalCheck() : propagator.propagate();
        this.consulting = false;
        const conflict = this.reportedConflict;
        if (conflict !== NO_CONFLICT) {
          this.reportedConflict = NO_CONFLICT;
          if (this.resolve(conflict)) continue;
          break;
        }
        if (result === "paused") {
          this.step = step;
          return "paused";
        }
        if (this.changed) continue;
      }
      if (step === FINAL_CHECK) return "sat";
      if (!this.advance()) this.step = FINAL_CHECK;
    }
    return "unsat";
  }

  private propagate(): number {
    const state = this.state;
    state.work++;
    const falseClause = this.intake.drain();
    if (falseClause !== NO_CONFLICT || state.refuted) return falseClause;
    if (state.lateImplications.size > 0) this.intake.repeatLateImplications();
    const start = state.assignment.size;
    const conflict = propagateUnits(state);
    if (state.observer !== undefined) state.reportPropagations(start);
    return conflict;
  }

  /** Learns from a false clause and backjumps. Returns false if there is no decision to undo. */
  private resolve(conflict: number): boolean {
    const { state, analysis, restarts } = this;
    const { arena, assignment, counts } = state;
    counts.conflicts++;
    let level = 0;
    for (let at = conflict + LITERALS, end = arena.next(conflict); at < end; at++) {
      level = Math.max(level, assignment.levels[arena.words[at] >> 1]);
    }
    if (level === 0) {
      state.refute();
      return false;
    }
    state.backtrack(level);
    if (level === 1 && this.assumptions.length > 0) {
      this.fail(analysis.assumptionsBehind(arena.literals(conflict)));
      return false;
    }

    state.decisions.noteConflict(restarts.stable);
    analysis.analyze(conflict);
    const { learned, glue } = analysis;
    counts.learnedLiterals += learned.size;
    restarts.noteConflict(glue, state.work);
    state.observer?.learn?.(learned.toArray());
    state.backtrack(learned.size === 1 ? 0 : assignment.levels[learned.items[1] >> 1]);
    state.force(learned.items[0], state.attach(learned, learnedFlags(glue)));
    return true;
  }

  /** Returns false if the earlier assumptions contradict this one. */
  private assume(literal: Literal): boolean {
    const { assignment, observer } = this.state;
    if (assignment.values[literal] < 0) {
      this.fail([literal, ...this.analysis.assumptionsBehind([literal])]);
      return false;
    }
    if (assignment.values[literal] === 0) {
      assignment.assign(literal, NO_REASON);
      observer?.decide?.(literal, 1);
    }
    return true;
  }

  private fail(culprits: Literal[]): void {
    const unlisted = new Set(culprits);
    this.failedAssumptions = this.assumptions.filter((literal) => unlisted.delete(literal));
  }

  /** With nothing left to propagate: restarts, assumes or decides. Returns false if all is assigned. */
  private advance(): boolean {
    const { state, restarts } = this;
    const { assignment, decisions, propagator } = state;
    const floor = this.assumptions.length > 0 ? 1 : 0;
    if (restarts.due && this.restart(floor)) return true;
    this.cleanup.run();
    if (assignment.level < floor) {
      this.assumed = 0;
      this.openLevel();
      return true;
    }
    let literal = decisions.takeSuggestion();
    if (literal === NO_LITERAL) {
      literal = decisions.pick(restarts.stable);
      if (literal === NO_LITERAL) return false;
      if (propagator !== undefined && propagator.phase(literal) === (literal ^ 1)) literal ^= 1;
    }
    state.counts.decisions++;
    state.work += DECISION_WORK;
    this.openLevel();
    assignment.assign(literal, NO_REASON);
    state.observer?.decide?.(literal, assignment.level);
    return true;
  }

  /** Returns whether it undid any decision. */
  private restart(floor: number): boolean {
    const { state, restarts } = this;
    const { assignment, decisions } = state;
    const before = assignment.level;
    const rephasing = decisions.rephaseDue;
    state.counts.restarts++;
    state.observer?.restart?.();
    const level = rephasing || restarts.requested || restarts.stable ? floor : decisions.reusableLevel(floor);
    restarts.noteRestart();
    state.backtrack(level);
    if (rephasing) decisions.rephase();
    return assignment.level < before;
  }

  private openLevel(): void {
    this.state.assignment.openLevel();
    this.state.propagator?.openLevel();
  }
}

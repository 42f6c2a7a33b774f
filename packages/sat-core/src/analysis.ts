import { CORE_GLUE, FLAGS, GLUE_SHIFT, LEARNED, LITERALS, learnedFlags, SIZE } from "./arena.js";
import { NO_REASON } from "./assignment.js";
import { grown, IntStack } from "./buffers.js";
import type { Lemmas } from "./lemmas.js";
import type { Literal } from "./propagator.js";
import type { SearchState } from "./state.js";

// What `Assignment.marks` says of a variable during analysis.
/** It is in the clause, was resolved away, or is implied by the clause's other literals. */
const COVERED = 1;
/** It is known not to be implied by the clause's literals. */
const UNCOVERED = 2;

const MAX_STAMP = 2 ** 29;

/** Conflict analysis: resolves to the first unique implication point, then drops implied literals. */
export class Analysis {
  /** The result. Its first literal is the asserting one, and its second has the level to jump to. */
  readonly learned = new IntStack();
  glue = 0;
  private readonly marked = new IntStack();
  private readonly pending = new IntStack();
  /** Per level, for the clause whose glue was counted last: `stamp` if it has one literal there, `stamp + 1` if more. */
  private levelStamps: Int32Array = new Int32Array(16);
  private stamp = 0;
  private readonly state: SearchState;
  private readonly lemmas: Lemmas;

  constructor(state: SearchState, lemmas: Lemmas) {
    this.state = state;
    this.lemmas = lemmas;
  }

  /** `conflict` must have a literal at the current level, and that level a single decision. */
  analyze(conflict: number): void {
    const { state, learned, marked } = this;
    const assignment = state.assignment;
    if (assignment.level >= this.levelStamps.length) {
      this.levelStamps = grown(this.levelStamps, 2 * assignment.level);
    }
    learned.size = 1;
    let unresolved = this.addClause(conflict, 0);
    let index = assignment.size;
    for (;;) {
      const { trail, marks } = assignment;
      do index--;
      while (marks[trail[index] >> 1] === 0);
      if (--unresolved === 0) break;
      const reason = this.lemmas.reasonOf(trail[index] >> 1);
      unresolved += reason < 0 ? this.addLiteral(~reason) : this.addClause(reason, 1);
    }
    learned.items[0] = assignment.trail[index] ^ 1;

    const order = state.decisions.order;
    for (let at = 0; at < marked.size; at++) order.bump(marked.items[at]);
    order.decay(state.options.decay);

    this.glue = this.countLevels(learned.items, 0, learned.size);
    let kept = 1;
    for (let at = 1; at < learned.size; at++) {
      const literal = learned.items[at];
      if (!this.isImplied(literal >> 1)) learned.items[kept++] = literal;
    }
    learned.size = kept;
    if (kept > 1) state.selectWatch(learned, 1);
    state.work += 4 * marked.size;
    this.clearMarks();
  }

  /** The decisions, all of them assumptions, that make these literals false. */
  assumptionsBehind(falseLiterals: readonly Literal[]): Literal[] {
    const { arena, assignment } = this.state;
    const found: Literal[] = [];
    for (const literal of falseLiterals) this.mark(literal >> 1);
    for (let next = 0; next < this.marked.size; next++) {
      const variable = this.marked.items[next];
      const reason = this.lemmas.reasonOf(variable);
      if (reason === NO_REASON) found.push(2 * variable + (assignment.values[2 * variable] > 0 ? 0 : 1));
      else if (reason < 0) this.mark(~reason >> 1);
      else
        for (let at = reason + LITERALS + 1; at < arena.next(reason); at++) this.mark(arena.words[at] >> 1);
    }
    this.clearMarks();
    return found;
  }

  clearMarks(): void {
    const { items, size } = this.marked;
    const marks = this.state.assignment.marks;
    for (let index = 0; index < size; index++) marks[items[index]] = 0;
    this.marked.size = 0;
  }

  /** Returns whether the variable is new to the analysis and above level 0. */
  private mark(variable: number): boolean {
    const { marks, levels } = this.state.assignment;
    if (marks[variable] !== 0 || levels[variable] === 0) return false;
    marks[variable] = COVERED;
    this.marked.push(variable);
    return true;
  }

  /** Adds a false literal to the resolvent. Returns 1 if it is new and at the current level, else 0. */
  private addLiteral(literal: Literal): number {
    if (!this.mark(literal >> 1)) return 0;
    const assignment = this.state.assignment;
    if (assignment.levels[literal >> 1] === assignment.level) return 1;
    this.learned.push(literal);
    return 0;
  }

  private addClause(clause: number, skipped: number): number {
    const words = this.state.arena.words;
    const end = clause + LITERALS + words[clause + SIZE];
    if (words[clause + FLAGS] & LEARNED) this.noteUse(words, clause, end);
    let added = 0;
    for (let at = clause + LITERALS + skipped; at < end; at++) added += this.addLiteral(words[at]);
    return added;
  }

  private noteUse(words: Int32Array, clause: number, end: number): void {
    const glue = words[clause + FLAGS] >> GLUE_SHIFT;
    if (glue <= CORE_GLUE) return;
    words[clause + FLAGS] = learnedFlags(Math.min(glue, this.countLevels(words, clause + LITERALS, end)), 1);
  }

  /** The glue of some assigned literals: how many levels they span, not counting the first. */
  private countLevels(literals: Int32Array, start: number, end: number): number {
    const levels = this.state.assignment.levels;
    const levelStamps = this.levelStamps;
    if (this.stamp > MAX_STAMP) {
      levelStamps.fill(0);
      this.stamp = 0;
    }
    this.stamp += 2;
    const stamp = this.stamp;
    let count = -1;
    for (let at = start; at < end; at++) {
      const level = levels[literals[at] >> 1];
      if (levelStamps[level] >= stamp) levelStamps[level] = stamp + 1;
      else {
        levelStamps[level] = stamp;
        count++;
      }
    }
    return count;
  }

  /**
   * Whether every path back from `root` through the reasons ends in the learned clause. A depth-first
   * search, with pairs of variable and next literal index on `pending`, that remembers both outcomes.
   */
  private isImplied(root: number): boolean {
    const { pending, marked, levelStamps, stamp } = this;
    const { assignment, arena } = this.state;
    // A literal alone on its level goes back to that level's decision.
    if (assignment.reasons[root] === NO_REASON || levelStamps[assignment.levels[root]] === stamp)
      return false;
    pending.size = 0;
    let variable = root;
    let index = 1;
    for (;;) {
      const reason = this.lemmas.reasonOf(variable);
      const { marks, levels, reasons } = assignment;
      const words = arena.words;
      const size = reason < 0 ? 2 : words[reason + SIZE];
      let cause = -1;
      while (index < size && cause < 0) {
        const next = (reason < 0 ? ~reason : words[reason + LITERALS + index]) >> 1;
        if (marks[next] !== COVERED && levels[next] !== 0) cause = next;
        index++;
      }
      if (cause < 0) {
        if (pending.size === 0) return true;
        marks[variable] = COVERED;
        index = pending.pop();
        variable = pending.pop();
        continue;
      }
      // So does a literal of a level that the clause lacks.
      if (marks[cause] === UNCOVERED || reasons[cause] === NO_REASON || levelStamps[levels[cause]] < stamp) {
        return false;
      }
      marks[cause] = UNCOVERED;
      marked.push(cause);
      pending.push(variable);
      pending.push(index);
      variable = cause;
      index = 1;
    }
  }
}

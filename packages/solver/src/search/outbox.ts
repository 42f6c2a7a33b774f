import { type Literal, negate, variableOf } from "@modulo-smt/plugin-api";
import { Column } from "../column.js";
import type { Core } from "./core.js";
import type { Link } from "./link.js";
import { FIRST_PREMISE } from "./premises.js";

const NO_LITERAL = -1;

/**
 * Takes what theories report, and passes it to the SAT solver. Anything that needs an explanation waits
 * for `settle`, so that no theory is called back while it is still reporting.
 */
export class Outbox {
  /** The SAT solver has been given a literal, clause or conflict since this was last cleared. */
  hasNews = false;
  /** A theory has been told to pause, so its check is unfinished. */
  isPaused = false;
  /** Why the last final check proves nothing, if it does not. */
  gaveUp: string | undefined;
  /** A conflict has been reported. Until the search backtracks, theories are only asked to explain. */
  hasConflict = false;
  /** The theories are at a level that the SAT solver does not know, so nothing may be assigned. */
  isHypothetical = false;
  readonly counters = { theoryConflicts: 0, theoryLemmas: 0, theoryExplanations: 0 };

  private readonly core: Core;
  /** Per implied variable: the bit of the theory that implied it, and that theory's token. */
  private readonly impliers = new Column();
  private readonly tokens = new Column();
  private isSettled = true;
  private conflictIsPending = false;
  private readonly clash: Literal[] = [];
  /** The theory whose implication of a false literal is the conflict, and its token. */
  private clashLink: Link | undefined;
  private clashToken = 0;
  private readonly lemmasWithPremises: { literals: Literal[]; forgettable: boolean }[] = [];
  private readonly unexplained: { link: Link; literal: Literal }[] = [];
  private probed: Literal = NO_LITERAL;

  constructor(core: Core) {
    this.core = core;
  }

  truthOf(literal: Literal): 1 | -1 | 0 {
    if (literal >= FIRST_PREMISE) return literal & 1 ? -1 : 1;
    if (literal >> 1 === this.probed >> 1) return literal === this.probed ? 1 : -1;
    return this.core.sat.value(literal);
  }

  shouldPause(): boolean {
    // A hypothetical level cannot outlive the call that opened it.
    this.isPaused ||= !this.isHypothetical && this.core.sat.outOfBudget;
    return this.isPaused;
  }

  conflict(literals: readonly Literal[]): void {
    if (this.hasConflict) return;
    this.hasConflict = this.conflictIsPending = true;
    this.isSettled = false;
    this.clashLink = undefined;
    const { clash } = this;
    clash.length = 0;
    for (let index = 0; index < literals.length; index++) clash.push(literals[index]);
  }

  imply(link: Link, literal: Literal, token: number): boolean {
    const truth = this.truthOf(literal);
    if (truth > 0) return true;
    if (this.hasConflict) return false;
    if (link.solver.explain === undefined) {
      if (this.probed === NO_LITERAL) this.unexplained.push({ link, literal });
      this.isSettled = false;
    } else if (truth < 0) {
      this.conflict([negate(literal)]);
      this.clashLink = link;
      this.clashToken = token;
    } else if (!this.isHypothetical) {
      this.impliers.set(variableOf(literal), link.bit);
      this.tokens.set(variableOf(literal), token);
      this.core.sat.imply(literal);
      this.hasNews = true;
    }
    return truth === 0;
  }

  addLemma(literals: readonly Literal[], forgettable: boolean): void {
    this.counters.theoryLemmas++;
    this.hasNews = true;
    if (this.core.exchange.hasPremises && literals.some((literal) => literal >= FIRST_PREMISE)) {
      this.lemmasWithPremises.push({ literals: [...literals], forgettable });
      this.isSettled = false;
    } else this.core.sat.addClause(literals, forgettable);
  }

  explain(literal: Literal, reasons: Literal[]): void {
    const link = this.core.roster.links[31 - Math.clz32(this.impliers.get(variableOf(literal)))];
    this.counters.theoryExplanations++;
    link.solver.explain?.(this.tokens.get(variableOf(literal)), reasons);
    this.core.exchange.expand(reasons);
  }

  /** Finishes what the last call to a theory reported. Returns whether the search may go on: no conflict. */
  settle(): boolean {
    if (this.isSettled) return !this.hasConflict;
    const { sat, exchange } = this.core;
    for (const { link, literal } of this.unexplained.splice(0)) {
      if (!this.hasConflict) this.explainByCheck(link, literal);
    }
    for (const { literals, forgettable } of this.lemmasWithPremises.splice(0)) {
      const opposites = literals.map(negate);
      exchange.expand(opposites);
      sat.addClause(opposites.map(negate), forgettable);
    }
    if (this.conflictIsPending) {
      this.conflictIsPending = false;
      this.counters.theoryConflicts++;
      this.hasNews = true;
      this.clashLink?.solver.explain?.(this.clashToken, this.clash);
      exchange.expand(this.clash);
      // A guess becomes an atom that may be open, so the clause is valid but need not be false.
      if (this.isHypothetical) sat.addClause(this.clash.map(negate));
      else sat.conflict(this.clash);
    }
    this.isSettled = true;
    return !this.hasConflict;
  }

  /** For a theory without `explain`: asserts the negation on a level of its own, and learns the conflict. */
  private explainByCheck(link: Link, literal: Literal): void {
    const { trail, dispatcher } = this.core;
    if (this.truthOf(literal) > 0 || !dispatcher.isSubscribed(link, literal)) return;
    const { solver } = link;
    const { isHypothetical } = this;
    const { level } = trail;
    this.isHypothetical = true;
    this.probed = negate(literal);
    trail.openLevel();
    solver.openLevel?.();
    if (!dispatcher.isDelivered(literal)) solver.assertLiteral?.(negate(literal));
    if (!this.hasConflict) solver.check?.("partial");
    solver.backtrack?.(level);
    trail.backtrack(level);
    this.probed = NO_LITERAL;
    this.isHypothetical = isHypothetical;
    if (!this.hasConflict) return;
    this.hasConflict = this.conflictIsPending = false;
    this.counters.theoryExplanations++;
    this.addLemma(this.clash.map(negate), true);
  }
}

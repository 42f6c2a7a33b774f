import { type SolverOptions, TermSolver, type TraceStep } from "@modulo-smt/solver";
import { Rewriter, type Term, type TermStore } from "@modulo-smt/terms";
import { type Clause, isSatisfiable, refutesByPropagation } from "./sequent.js";

/**
 * Makes a function that replays the steps of one trace in order, and throws at the first whose side conditions
 * in Abstract DPLL(T) fail. Give it to `trace`, or call it on recorded steps. Verdicts are compared with a
 * sequent calculus, which asks fresh solvers with these options only about conjunctions. For small problems.
 */
export function traceChecker(oracle: SolverOptions): (step: TraceStep, terms: TermStore) => void {
  let replay: Replay | undefined;
  let count = 0;
  return (step, terms) => {
    count++;
    if (step.rule === "start") replay = new Replay(terms, oracle);
    const flaw = replay === undefined ? "no search has started" : replay.apply(step);
    if (flaw !== undefined)
      throw new Error(`Step ${count}, ${JSON.stringify(step)}, is not allowed: ${flaw}`);
  };
}

const TRUE = 1;
const negated = (clause: Clause) => clause.map((literal) => -literal);

class Replay {
  private readonly terms: TermStore;
  private readonly oracle: SolverOptions;
  private readonly atoms = new Map<number, Term>();
  /** The input and the lemmas, which may define symbols and so are taken on trust. */
  private readonly given: Clause[] = [[TRUE]];
  /** Those, and all that has been derived. A forgotten clause stays, as it still follows. */
  private readonly known: Clause[] = [[TRUE]];
  private trail: { literal: number; level: number }[] = [];
  private level = 0;

  constructor(terms: TermStore, oracle: SolverOptions) {
    this.terms = terms;
    this.oracle = oracle;
  }

  /** Takes a step, or says why it may not be taken. */
  apply(step: TraceStep): string | undefined {
    switch (step.rule) {
      case "name":
        this.atoms.set(step.variable, step.term);
        return undefined;
      case "clause":
      case "split":
        this.given.push(step.clause);
        this.known.push(step.clause);
        return undefined;
      case "decide":
        if (step.level < Math.max(1, this.level)) return "its level is too low";
        this.level = step.level;
        return this.assign(step.literal);
      case "propagate":
        return (
          this.checkReason(step.literal, step.clause) ?? this.derive(step.clause) ?? this.assign(step.literal)
        );
      case "theory-propagate":
        return this.checkEntailed(step.literal) ?? this.assign(step.literal);
      case "explain":
        return this.checkReason(step.literal, step.clause) ?? this.admitTheoryClause(step.clause);
      case "conflict":
        if (!step.clause.every((literal) => this.positionOf(-literal) >= 0)) return "the clause is not false";
        return step.fromTheory ? this.admitTheoryClause(step.clause) : this.derive(step.clause);
      case "learn":
        return this.derive(step.clause);
      case "backjump":
        this.level = step.level;
        this.trail = this.trail.filter(({ level }) => level <= step.level);
        return undefined;
      case "sat":
        return this.checkSatisfied();
      case "unsat":
        return this.checkRefuted(step.failed);
      default:
        return undefined;
    }
  }

  private positionOf(literal: number): number {
    return this.trail.findIndex((entry) => entry.literal === literal);
  }

  private assign(literal: number): string | undefined {
    if (this.positionOf(literal) >= 0 || this.positionOf(-literal) >= 0) return "the literal has a value";
    this.trail.push({ literal, level: this.level });
    return undefined;
  }

  private checkReason(literal: number, clause: Clause): string | undefined {
    const own = this.positionOf(literal);
    const isOlder = (position: number) => position >= 0 && (own < 0 || position < own);
    if (!clause.includes(literal)) return "the clause lacks the literal";
    const isUnit = clause.every((other) => other === literal || isOlder(this.positionOf(-other)));
    return isUnit ? undefined : "the rest of the clause was not false before the literal";
  }

  private derive(clause: Clause): string | undefined {
    if (!refutesByPropagation(this.known, [...negated(clause), ...this.facts()])) {
      return "the clause does not follow from the others";
    }
    this.known.push(clause);
    return undefined;
  }

  private admitTheoryClause(clause: Clause): string | undefined {
    this.known.push(clause);
    return this.canHold([...negated(clause), ...this.facts()])
      ? "the clause is not valid in the theory"
      : undefined;
  }

  private checkEntailed(literal: number): string | undefined {
    return this.canHold([...this.trail.map((entry) => entry.literal), -literal])
      ? "the trail does not entail it"
      : undefined;
  }

  private checkSatisfied(): string | undefined {
    const isTrue = (clause: Clause) => clause.some((literal) => this.positionOf(literal) >= 0);
    return this.given.every(isTrue) ? undefined : "a clause is not true";
  }

  private checkRefuted(assumptions: Clause): string | undefined {
    if (this.canHold(assumptions, true)) return "the sequent calculus finds a model";
    return this.derive(negated(assumptions));
  }

  private facts(): Clause {
    return this.trail.filter(({ level }) => level === 0).map(({ literal }) => literal);
  }

  /**
   * Whether the literals have a model. One that names no atom gets its meaning from the clauses, so then those
   * must hold as well.
   */
  private canHold(
    literals: Clause,
    withClauses = literals.some((literal) => !this.atoms.has(Math.abs(literal))),
  ): boolean {
    const clauses = [...literals.map((literal) => [literal]), ...(withClauses ? this.given : [])];
    return isSatisfiable(clauses, (conjunction) => this.isConsistent(conjunction));
  }

  /** Only `sat` counts, since the oracle has evaluated the literals in its model. */
  private isConsistent(literals: Clause): boolean {
    const solver = new TermSolver(this.oracle);
    const copier = new Rewriter(this.terms, { target: solver.terms, asWritten: true });
    for (const literal of literals) {
      const atom = this.atoms.get(Math.abs(literal));
      if (atom === undefined) continue;
      const copy = copier.rewrite(atom);
      solver.assert(literal > 0 ? copy : solver.terms.not(copy));
    }
    return solver.check().status === "sat";
  }
}

import { FALSE_LITERAL, type Literal, negate, type TheoryHost, TRUE_LITERAL } from "@modulo-smt/plugin-api";
import type { Term } from "@modulo-smt/terms";
import { type Claim, opposite, showClaim } from "./claims.js";
import { findModel } from "./reference.js";

/** What the literals of one search mean. Checked plugins share it, as one may cite the literals of its base. */
export class Ledger {
  private readonly host: TheoryHost;
  private readonly meanings = new Map<Literal, Claim>();
  /** The equalities without an atom, and whether each still holds. */
  private readonly premises = new Map<Literal, boolean>();
  private readonly everAsserted = new Set<Literal>();
  /** What holds at level 0, which a plugin need not cite. */
  private readonly facts: Claim[] = [];
  /** Sets of claims for which no model was found. More facts cannot change that. */
  private readonly refuted = new Set<string>();

  constructor(host: TheoryHost) {
    this.host = host;
    this.define(TRUE_LITERAL, host.terms.true);
  }

  define(literal: Literal, formula: Term): Literal {
    if (!this.meanings.has(literal)) {
      this.meanings.set(literal, { formula, holds: true });
      this.meanings.set(negate(literal), { formula, holds: false });
    }
    return literal;
  }

  meaningOf(literal: Literal): Claim | undefined {
    return this.meanings.get(literal);
  }

  noteAsserted(literal: Literal): void {
    const claim = this.meanings.get(literal);
    if (claim !== undefined && this.host.trail.level === 0) this.facts.push(claim);
    this.everAsserted.add(literal);
  }

  notePremise(premise: Literal, equality: Term): void {
    // The number of a premise may be used again after backtracking.
    this.meanings.set(premise, { formula: equality, holds: true });
    this.meanings.set(negate(premise), { formula: equality, holds: false });
    this.premises.set(premise, true);
    this.host.trail.onBacktrack(() => this.premises.set(premise, false));
    this.noteAsserted(premise);
  }

  isTrue(literal: Literal): boolean {
    return this.premises.get(literal) ?? this.host.truthOf(literal) === 1;
  }

  wasAsserted(literal: Literal): boolean {
    return this.everAsserted.has(literal);
  }

  /** The known literals that are not true now. */
  untrueLiterals(): Set<Literal> {
    return new Set([...this.meanings.keys()].filter((literal) => !this.isTrue(literal)));
  }

  /** A model of the true literals in which the false formulas are false. None if a literal's meaning is unknown. */
  counterexample(
    literals: readonly Literal[],
    denied: readonly (Claim | undefined)[] = [],
  ): string | undefined {
    if (literals.includes(FALSE_LITERAL)) return undefined;
    const claims = [
      ...literals.map((literal) => this.meanings.get(literal)),
      ...denied.map((claim) => claim && opposite(claim)),
    ];
    if (!claims.every((claim) => claim !== undefined)) return undefined;
    const key = claims
      .map(({ formula, holds }) => (holds ? formula : ~formula))
      .sort()
      .join();
    if (this.refuted.has(key)) return undefined;
    const model = findModel(this.host.terms, [...claims, ...this.facts]);
    if (model === undefined) this.refuted.add(key);
    return model;
  }

  show(literals: readonly Literal[]): string {
    const texts = literals.map((literal) => {
      const claim = this.meanings.get(literal);
      return claim === undefined ? `literal ${literal}` : showClaim(this.host.terms, claim);
    });
    return `[${texts.join(", ")}]`;
  }
}

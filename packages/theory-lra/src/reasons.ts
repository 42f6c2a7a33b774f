import type { Literal } from "@modulo-smt/plugin-api";

/**
 * The reasons for implied literals and equalities. Rows change, so reasons are noted when the implication is
 * made. A token is the only reason itself, or else the complement of where a list starts: its length, then
 * its literals.
 */
export class ReasonStack {
  /** The end of the lists. Set it back to forget the newest ones. */
  size = 0;
  private readonly pool: number[] = [];

  /** The token for one or more reasons. */
  tokenFor(reasons: Literal | readonly Literal[]): number {
    if (typeof reasons === "number") return reasons;
    const start = this.size;
    this.pool[this.size++] = reasons.length;
    for (let index = 0; index < reasons.length; index++) this.pool[this.size++] = reasons[index];
    return ~start;
  }

  /** Appends the reasons behind a token. */
  explain(token: number, reasons: Literal[]): void {
    if (token >= 0) reasons.push(token);
    else for (let index = 1; index <= this.pool[~token]; index++) reasons.push(this.pool[~token + index]);
  }
}

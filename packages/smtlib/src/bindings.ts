import type { Term } from "@modulo-smt/terms";
import { NO_TERM } from "./symbols.js";

/** The names that `let` and other binders have in scope. */
export class Bindings {
  /** A name that has left scope keeps its entry, as deleting from a `Map` is slow. */
  private readonly terms = new Map<string, Term>();
  private readonly names: string[] = [];
  private readonly hidden: Term[] = [];

  /** A mark for {@link Bindings.truncate}. */
  get size(): number {
    return this.names.length;
  }

  get(name: string): Term {
    return this.names.length === 0 ? NO_TERM : (this.terms.get(name) ?? NO_TERM);
  }

  bind(name: string, term: Term): void {
    this.hidden.push(this.terms.get(name) ?? NO_TERM);
    this.names.push(name);
    this.terms.set(name, term);
  }

  /** Ends the scope of the names bound since there were this many. */
  truncate(size: number): void {
    const { terms, names, hidden } = this;
    while (names.length > size) terms.set(names.pop() as string, hidden.pop() as Term);
  }

  clear(): void {
    if (this.terms.size === 0) return;
    this.terms.clear();
    this.names.length = 0;
    this.hidden.length = 0;
  }
}

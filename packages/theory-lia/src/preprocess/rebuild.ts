import type { Term, TermStore } from "@modulo-smt/terms";

/** A term with each argument replaced by its entry in `rewritten`. */
export function rebuild(terms: TermStore, term: Term, rewritten: readonly Term[]): Term {
  for (let index = 0; index < terms.arity(term); index++) {
    const argument = terms.argument(term, index);
    if (rewritten[argument] === argument) continue;
    return terms.apply(
      terms.operator(term),
      terms.arguments(term).map((old) => rewritten[old]),
    );
  }
  return term;
}

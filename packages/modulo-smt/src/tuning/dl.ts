import type { Problem, SearchOptions } from "@modulo-smt/solver";

/** Scheduling: most time goes into the graph, and every restart has to build it again. */
const orderingSearch: Partial<SearchOptions> = {
  restarts: "inner-outer",
  restartFactor: 1.1,
  phase: "saved",
  keepLemmaSize: 20,
};

/** Model checking: most time goes into unit propagation, and most gates of a transition relation are false. */
const transitionSearch: Partial<SearchOptions> = {
  restarts: "glue",
  phase: "false",
  decay: 0.9,
  keepLemmaSize: 20,
};

/** The search for a problem that difference logic solves alone, by whether its assertions are just clauses. */
export function differenceSearch({
  terms,
  assertions,
  theories,
}: Problem): Partial<SearchOptions> | undefined {
  if (theories.size !== 1 || !theories.has("arithmetic")) return undefined;
  const isJunction = (term: number): boolean => terms.kind(term) === "and" || terms.kind(term) === "or";
  const junctions = terms.subterms(assertions, isJunction).filter(isJunction).length;
  return junctions > 2 * assertions.filter(isJunction).length ? transitionSearch : orderingSearch;
}

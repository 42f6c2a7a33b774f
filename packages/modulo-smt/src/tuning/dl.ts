import type { Problem, SearchOptions } from "@modulo-smt/solver";
import type { Term } from "@modulo-smt/terms";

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

/** The search for a problem that difference logic solves alone, by its Boolean structure. */
export function differenceSearch({
  terms,
  assertions,
  theories,
}: Problem): Partial<SearchOptions> | undefined {
  if (theories.size !== 1 || !theories.has("arithmetic")) return undefined;
  const isJunction = (term: Term): boolean => terms.kind(term) === "and" || terms.kind(term) === "or";
  const skeleton = terms.subterms(assertions, (term) => isJunction(term) || terms.kind(term) === "not");
  if (skeleton.filter(isJunction).length > 2 * assertions.filter(isJunction).length) return transitionSearch;
  // Equalities assign tasks to resources. A bad assignment is hard to refute, and a restart leaves it.
  const assigns = skeleton.some((term) => terms.kind(term) === "equal");
  return assigns ? { ...orderingSearch, restarts: "glue" } : orderingSearch;
}

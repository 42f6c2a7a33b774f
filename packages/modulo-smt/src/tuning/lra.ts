import { type LinearForm, linearForm, Real } from "@modulo-smt/arith";
import type { Problem, SearchOptions } from "@modulo-smt/solver";

/**
 * The search for problems that go to the simplex. Restarts are rare, as each has to assert all bounds again,
 * and short conflicts are kept, as finding one again takes pivots.
 */
export const simplexSearch: Partial<SearchOptions> = {
  restarts: "geometric",
  phase: "saved",
  keepLemmaSize: 8,
};

/** Whether a problem has a real constraint that difference logic would refuse, after encoding all of it. */
export function needsRealSimplex({ terms, assertions, theories }: Problem): boolean {
  if (!theories.has("arithmetic")) return false;
  return terms.subterms(assertions).some((term) => {
    const arity = terms.arity(term);
    if (arity < 2) return false;
    const last = terms.argument(term, arity - 1);
    if (!terms.sort(last).is(Real)) return false;
    if (terms.kind(term) === "ite") {
      return [terms.argument(term, 1), last].some((branch) => !isDifference(linearForm(terms, term, branch)));
    }
    const isComparison = terms.isBool(term) && terms.operator(term).rank === undefined;
    return isComparison && !isDifference(linearForm(terms, terms.argument(term, 0), last));
  });
}

function isDifference({ coefficients }: LinearForm): boolean {
  return (
    coefficients.length < 2 || (coefficients.length === 2 && coefficients[0].equals(coefficients[1].neg()))
  );
}

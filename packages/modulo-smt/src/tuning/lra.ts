import { type LinearForm, linearForm, Real } from "@modulo-smt/arith";
import type { Problem, SearchOptions } from "@modulo-smt/solver";
import { Rational } from "@modulo-smt/terms";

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
    if (arity === 0) return false;
    if (terms.kind(term) === "application" && terms.operator(term).theory?.name !== "arithmetic") {
      return terms
        .arguments(term)
        .some((argument) => terms.sort(argument).is(Real) && !isOffset(linearForm(terms, argument)));
    }
    const last = terms.argument(term, arity - 1);
    if (!terms.sort(last).is(Real)) return false;
    if (terms.kind(term) === "ite") {
      return [terms.argument(term, 1), last].some((branch) => !isDifference(linearForm(terms, term, branch)));
    }
    return terms.isBool(term) && !isDifference(linearForm(terms, terms.argument(term, 0), last));
  });
}

function isDifference({ coefficients }: LinearForm): boolean {
  return (
    coefficients.length < 2 || (coefficients.length === 2 && coefficients[0].equals(coefficients[1].neg()))
  );
}

function isOffset({ coefficients }: LinearForm): boolean {
  return coefficients.length === 0 || (coefficients.length === 1 && coefficients[0].equals(Rational.ONE));
}

import { arithmetic, arithmeticOperators, Int, type LinearForm, linearForm, Real } from "@modulo-smt/arith";
import type { Problem, SearchOptions } from "@modulo-smt/solver";
import { Rational, type Term, type TermStore } from "@modulo-smt/terms";

/**
 * The search for real problems that go to the simplex. Restarts are rare, as each has to assert all bounds
 * again, and short conflicts are kept, as finding one again takes pivots.
 */
export const simplexSearch: Partial<SearchOptions> = {
  restarts: "geometric",
  phase: "saved",
  keepLemmaSize: 8,
};

/**
 * The arithmetic plugins that are sure to refuse a problem. The engine would find that out by itself, but
 * only after encoding the problem once for each.
 */
export function unfitPlugins({ terms, assertions, theories }: Problem): string[] {
  if (!theories.has(arithmetic.theory.name)) return [];
  const subterms = terms.subterms(assertions);
  const integers = subterms.filter((term) => terms.sort(term).is(Int) && terms.kind(term) !== "literal");
  if (integers.length > 0) {
    return integers.some((term) => exceedsIntegerDifferences(terms, term)) ? ["dl", "lra"] : ["lra"];
  }
  return subterms.some((term) => exceedsRealDifferences(terms, term)) ? ["dl"] : [];
}

function exceedsIntegerDifferences(terms: TermStore, term: Term): boolean {
  if (!terms.is(term, arithmeticOperators["+"])) return terms.is(term, arithmeticOperators.div);
  const summands = terms.arguments(term).filter((summand) => terms.kind(summand) !== "literal");
  const multiples = summands.filter((summand) => terms.is(summand, arithmeticOperators["*"]));
  return summands.length > 2 || (summands.length === 2 && multiples.length !== 1);
}

function exceedsRealDifferences(terms: TermStore, term: Term): boolean {
  const arity = terms.arity(term);
  if (arity === 0) return false;
  if (terms.kind(term) === "application" && terms.operator(term).theory?.name !== arithmetic.theory.name) {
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
}

function isDifference({ coefficients }: LinearForm): boolean {
  return (
    coefficients.length < 2 || (coefficients.length === 2 && coefficients[0].equals(coefficients[1].neg()))
  );
}

function isOffset({ coefficients }: LinearForm): boolean {
  return coefficients.length === 0 || (coefficients.length === 1 && coefficients[0].equals(Rational.ONE));
}

import { arithmeticOperators, Int } from "@modulo-smt/arith";
import type { Problem } from "@modulo-smt/solver";
import type { Term, TermStore } from "@modulo-smt/terms";

/**
 * The arithmetic plugins that are sure to refuse an integer problem. Leaving them out saves encoding it
 * once for each.
 */
export function unfitForIntegers({ terms, assertions, theories }: Problem): string[] {
  if (!theories.has("arithmetic")) return [];
  let hasIntegers = false;
  for (const term of terms.subterms(assertions)) {
    if (terms.kind(term) === "literal" || !terms.sort(term).is(Int)) continue;
    hasIntegers = true;
    if (terms.is(term, arithmeticOperators.div) || isMoreThanDifference(terms, term)) return ["dl", "lra"];
  }
  return hasIntegers ? ["lra"] : [];
}

function isMoreThanDifference(terms: TermStore, term: Term): boolean {
  if (!terms.is(term, arithmeticOperators["+"])) return false;
  const summands = terms.arguments(term).filter((summand) => terms.kind(summand) !== "literal");
  const multiples = summands.filter((summand) => terms.is(summand, arithmeticOperators["*"]));
  return summands.length > 2 || (summands.length === 2 && multiples.length !== 1);
}

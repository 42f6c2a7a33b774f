import { FunctionValue, type Term, type TermStore } from "@modulo-smt/terms";

/** A formula, and the truth value that it is said to have. */
export interface Claim {
  readonly formula: Term;
  readonly holds: boolean;
}

export function opposite({ formula, holds }: Claim): Claim {
  return { formula, holds: !holds };
}

/** A term in SMT-LIB notation, with deep parts left out. */
export function show(terms: TermStore, term: Term, depth = 6): string {
  if (terms.kind(term) === "literal") return terms.sort(term).print(terms.value(term));
  if (terms.arity(term) === 0) return String(terms.operator(term));
  if (depth === 0) return "...";
  const args = terms.arguments(term).map((argument) => show(terms, argument, depth - 1));
  return `(${terms.operator(term)} ${args.join(" ")})`;
}

export function showClaim(terms: TermStore, { formula, holds }: Claim): string {
  return holds ? show(terms, formula) : `(not ${show(terms, formula)})`;
}

/** The value of a term at these argument values, or `undefined` where the model is free to choose. */
export function fixedValue(terms: TermStore, term: Term, args: readonly unknown[]): unknown {
  if (terms.kind(term) === "literal") return terms.value(term);
  const sort = terms.sort(term);
  let readsModel = false;
  const value = terms.operator(term).definition.evaluate?.(args, {
    sort,
    argumentSort: (index) => terms.sort(terms.argument(term, index)),
    tableOf(operator) {
      readsModel = true;
      const domain = terms.arguments(term).map((argument) => terms.sort(argument));
      return new FunctionValue(operator.rank ?? { domain, range: sort });
    },
  });
  return readsModel ? undefined : value;
}

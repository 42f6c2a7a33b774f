import type { Literal, TheoryHost } from "@modulo-smt/plugin-api";
import type { Term } from "@modulo-smt/terms";

/** The literal that says two indices or two elements are equal. They may be formulas. */
export function equalityOf(host: TheoryHost, left: Term, right: Term): Literal {
  const { terms } = host;
  return terms.isBool(left) ? host.literalOf(terms.equal(left, right)) : host.equality(left, right);
}

import { Rational, type Term, type TermStore } from "@modulo-smt/terms";
import { allIntegers, compareTerms, contentOf, scaled } from "./atoms.js";
import { FormBuilder, isInteger, type LinearForm, linearTerm, numberOf, numberTerm } from "./linear-form.js";
import { arithmeticOperators as operators } from "./operators.js";

/**
 * A sum is merged into the term above it only up to this many summands. Small equal sums thus become one
 * term, while a chain of partial sums costs linear time. Atoms open all sums.
 */
const MERGE_WIDTH = 12;

function multiple(terms: TermStore, term: Term, factor: Rational): LinearForm {
  return new FormBuilder(terms).add(term, factor, MERGE_WIDTH).shallow();
}

/** The first `added` arguments are added, and the others subtracted. */
export function simplifySum(terms: TermStore, args: readonly Term[], added: number): Term {
  const builder = new FormBuilder(terms);
  for (let index = 0; index < args.length; index++) {
    builder.add(args[index], index < added ? Rational.ONE : Rational.MINUS_ONE, MERGE_WIDTH);
  }
  return linearTerm(terms, builder.shallow(), allIntegers(terms, args));
}

export function simplifyProduct(terms: TermStore, args: readonly Term[]): Term {
  let scale = Rational.ONE;
  const factors: Term[] = [];
  for (const term of args) {
    const value = numberOf(terms, term);
    if (value === undefined) factors.push(term);
    else scale = scale.mul(value);
  }
  factors.sort((left, right) => left - right);
  const product = factors.length === 1 ? factors[0] : terms.make(operators["*"], factors);
  return linearTerm(terms, multiple(terms, product, scale), allIntegers(terms, args));
}

export function simplifyQuotient(terms: TermStore, dividend: Term, divisor: Term): Term | undefined {
  const value = numberOf(terms, divisor);
  if (value === undefined || value.sign === 0) return undefined;
  return linearTerm(terms, multiple(terms, dividend, value.inverse()), false);
}

export function simplifyToReal(terms: TermStore, term: Term): Term {
  return linearTerm(terms, multiple(terms, term, Rational.ONE), false);
}

export function simplifyAbs(terms: TermStore, term: Term): Term {
  const zero = numberTerm(terms, Rational.ZERO, true);
  return terms.ite(compareTerms(terms, term, ">=", zero), term, simplifySum(terms, [term], 0));
}

export function simplifyToInt(terms: TermStore, term: Term): Term {
  return floorOf(terms, multiple(terms, term, Rational.ONE));
}

export function simplifyDiv(terms: TermStore, dividend: Term, divisor: Term): Term | undefined {
  const value = numberOf(terms, divisor);
  if (value === undefined || value.sign === 0) return undefined;
  const quotient = floorOf(terms, multiple(terms, dividend, value.abs().inverse()));
  return value.sign > 0 ? quotient : simplifySum(terms, [quotient], 0);
}

export function simplifyMod(terms: TermStore, dividend: Term, divisor: Term): Term | undefined {
  const quotient = simplifyDiv(terms, dividend, divisor);
  if (quotient === undefined) return undefined;
  return simplifySum(terms, [dividend, terms.apply(operators["*"], [divisor, quotient])], 1);
}

/**
 * Rounds a form down. Whole multiples of integers move out of the rounding, and what stays inside becomes
 * a `div` by a positive number if its unknowns are integers, and a `to_int` if not.
 */
function floorOf(terms: TermStore, form: LinearForm): Term {
  const whole = new FormBuilder(terms).add(numberTerm(terms, form.constant.floor(), true), Rational.ONE);
  const unknowns: Term[] = [];
  const coefficients: Rational[] = [];
  form.unknowns.forEach((unknown, index) => {
    let rest = form.coefficients[index];
    if (isInteger(terms, unknown)) {
      const truncated = rest.sign > 0 ? rest.floor() : rest.ceil();
      whole.add(unknown, truncated, 0);
      rest = rest.sub(truncated);
    }
    if (rest.sign === 0) return;
    unknowns.push(unknown);
    coefficients.push(rest);
  });
  const inside = { unknowns, coefficients, constant: form.constant.sub(form.constant.floor()) };
  if (!allIntegers(terms, unknowns)) {
    whole.add(terms.make(operators.to_int, [linearTerm(terms, inside, false)]), Rational.ONE);
  } else if (unknowns.length > 0) {
    const divisor = Rational.from(contentOf(coefficients).denominator);
    const dividend = scaled(inside, divisor);
    const args = [
      linearTerm(terms, { ...dividend, constant: dividend.constant.floor() }, true),
      numberTerm(terms, divisor, true),
    ];
    whole.add(terms.make(operators.div, args), Rational.ONE);
  }
  return linearTerm(terms, whole.shallow(), true);
}

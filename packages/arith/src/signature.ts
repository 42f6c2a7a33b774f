import type { Definition, Identifier, Signature } from "@modulo-smt/plugin-api";
import { Rational, SortError, type Term, type TermStore } from "@modulo-smt/terms";
import { linearAtom, primitive } from "./atoms.js";
import { Int, Real } from "./expressions.js";
import { isInteger, linearForm, linearTerm, numberOf } from "./linear-form.js";
import { divisibleBy, arithmeticOperators as operators } from "./operators.js";
import { ARITHMETIC } from "./theory.js";

function toReal(terms: TermStore, term: Term): Term {
  if (!isInteger(terms, term)) return term;
  const value = numberOf(terms, term);
  return value === undefined ? terms.make(operators.to_real, [term]) : terms.literal(Real, value);
}

function readTerm(terms: TermStore, { name, indices }: Identifier, args: readonly Term[]): Term | undefined {
  if (name === "divisible" && indices.length > 0) {
    if (indices.length > 1 || typeof indices[0] !== "bigint")
      throw new SortError("divisible takes one numeral");
    return terms.make(divisibleBy(indices[0]), args);
  }
  if ((name !== "/" && name !== "div") || indices.length > 0 || args.length === 0) return undefined;
  // Divisions are nested in pairs, so that a model has one table for all divisions by zero.
  const operands = name === "/" ? args.map((term) => toReal(terms, term)) : args;
  if (operands.length === 1) return terms.make(operators[name], operands);
  return operands.reduce((left, right) => terms.make(operators[name], [left, right]));
}

/**
 * Solves only for `x = c` and `x = ±y + c`. Substituting those never lengthens a sum or enlarges
 * a coefficient much, and keeps a difference constraint one.
 */
function solve(
  terms: TermStore,
  left: Term,
  right: Term,
  isEliminable: (constant: Term) => boolean,
): Definition | undefined {
  const { unknowns, coefficients, constant } = primitive(linearForm(terms, left, right));
  if (unknowns.length > 2 || !coefficients.every((value) => value.abs().equals(Rational.ONE)))
    return undefined;
  for (let index = unknowns.length - 1; index >= 0; index--) {
    const unknown = unknowns[index];
    if (terms.kind(unknown) !== "constant" || !isEliminable(unknown)) continue;
    const others = unknowns.filter((other) => other !== unknown);
    const integer = isInteger(terms, unknown);
    if (integer && !(constant.isInteger && others.every((other) => isInteger(terms, other)))) continue;
    const factor = coefficients[index].neg();
    const value = {
      unknowns: others,
      coefficients: others.map(() => coefficients[1 - index].mul(factor)),
      constant: constant.mul(factor),
    };
    return { constant: unknown, value: linearTerm(terms, value, integer) };
  }
  return undefined;
}

/** The language of SMT-LIB's theories Ints, Reals and Reals_Ints. */
export const arithmetic: Signature = {
  theory: ARITHMETIC,
  sorts: [Int, Real],
  operators: /* @__PURE__ */ (() =>
    Object.values(operators).filter(({ name }) => name !== "/" && name !== "div"))(),
  readTerm,
  readLiteral(terms, { form, text }, logic) {
    if (form === "numeral" && !(logic?.endsWith("RDL") || logic?.endsWith("LRA") || logic?.endsWith("NRA"))) {
      return terms.literal(Int, BigInt(text));
    }
    if (form !== "numeral" && form !== "decimal") return undefined;
    return terms.literal(Real, Rational.from(form === "numeral" && text.length < 16 ? Number(text) : text));
  },
  coerce: (terms, term, sort) => (sort.is(Real) && isInteger(terms, term) ? toReal(terms, term) : undefined),
  solve,
  expandEquality(terms, left, right) {
    const form = linearForm(terms, left, right);
    return terms.and([linearAtom(terms, form, "<="), linearAtom(terms, form, ">=")]);
  },
};

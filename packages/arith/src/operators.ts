import {
  Bool,
  Operator,
  type OperatorDefinition,
  Rational,
  type Sort,
  SortError,
  type Term,
  type TermStore,
} from "@modulo-smt/terms";
import { compareTerms, type Relation } from "./atoms.js";
import { Int, Real } from "./expressions.js";
import { numberTerm } from "./linear-form.js";
import {
  simplifyAbs,
  simplifyDiv,
  simplifyMod,
  simplifyProduct,
  simplifyQuotient,
  simplifySum,
  simplifyToInt,
  simplifyToReal,
} from "./simplify.js";
import { ARITHMETIC } from "./theory.js";

type Numeric = bigint | Rational;
type Rules = Omit<OperatorDefinition, "name" | "theory" | "evaluate"> & {
  evaluate(args: readonly Numeric[]): unknown;
};

function define(name: string, rules: Rules): Operator {
  return new Operator({ name, theory: ARITHMETIC, ...rules } as OperatorDefinition);
}

/** Int if all the sorts are Int, Real if they are a mix of Int and Real. */
function widest(sorts: readonly Sort[]): Sort | undefined {
  let result: Sort | undefined;
  for (const sort of sorts) {
    if (sort.is(Int)) result ??= Int;
    else if (sort.is(Real)) result = Real;
    else return undefined;
  }
  return result;
}

function unary(sorts: readonly Sort[], result?: Sort): Sort | undefined {
  const sort = sorts.length === 1 ? widest(sorts) : undefined;
  return sort && (result ?? sort);
}

function binary(sorts: readonly Sort[], sort: Sort): Sort | undefined {
  return sorts.length === 2 && sorts[0].is(sort) && sorts[1].is(sort) ? sort : undefined;
}

function add(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "bigint" && typeof right === "bigint") return left + right;
  return Rational.from(left).add(Rational.from(right));
}

function multiply(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "bigint" && typeof right === "bigint") return left * right;
  return Rational.from(left).mul(Rational.from(right));
}

function negate(value: Numeric): Numeric {
  return typeof value === "bigint" ? -value : value.neg();
}

function compare(left: Numeric, right: Numeric): number {
  if (typeof left === "bigint" && typeof right === "bigint") return left < right ? -1 : left > right ? 1 : 0;
  return Rational.from(left).compare(Rational.from(right));
}

function remainder(dividend: bigint, divisor: bigint): bigint {
  const truncated = dividend % divisor;
  return truncated >= 0n ? truncated : divisor < 0n ? truncated - divisor : truncated + divisor;
}

function comparison(relation: Relation, holds: (order: number) => boolean): Operator {
  return define(relation, {
    type: (sorts) => (sorts.length >= 2 && widest(sorts) ? Bool : undefined),
    simplify: (terms, args) =>
      args.length === 2
        ? compareTerms(terms, args[0], relation, args[1])
        : terms.and(args.slice(1).map((term, index) => compareTerms(terms, args[index], relation, term))),
    evaluate(args) {
      for (let index = 1; index < args.length; index++) {
        if (!holds(compare(args[index - 1], args[index]))) return false;
      }
      return true;
    },
  });
}

function integerDivision(
  name: string,
  simplify: (terms: TermStore, dividend: Term, divisor: Term) => Term | undefined,
  evaluate: (dividend: bigint, divisor: bigint) => bigint,
): Operator {
  return define(name, {
    type: (sorts) => binary(sorts, Int),
    partial: true,
    simplify: (terms, args) => simplify(terms, args[0], args[1]),
    evaluate: (args) => (args[1] === 0n ? undefined : evaluate(args[0] as bigint, args[1] as bigint)),
  });
}

/** The SMT-LIB names of the arithmetic operators that have no index. */
export type ArithmeticOperatorName =
  "+" | "-" | "*" | "/" | "div" | "mod" | "abs" | "<=" | "<" | ">=" | ">" | "to_real" | "to_int" | "is_int";

/**
 * The operators, by their SMT-LIB names. The divisions take two arguments of one sort;
 * the others take any mix of integers and reals.
 */
export const arithmeticOperators: Readonly<Record<ArithmeticOperatorName, Operator>> = {
  "+": /* @__PURE__ */ define("+", {
    type: widest,
    associative: true,
    simplify: (terms, args) => simplifySum(terms, args, args.length),
    evaluate: (args) => args.reduce(add),
  }),
  "-": /* @__PURE__ */ define("-", {
    type: widest,
    simplify: (terms, args) => simplifySum(terms, args, args.length === 1 ? 0 : 1),
    evaluate: (args) =>
      args.length === 1 ? negate(args[0]) : args.reduce((left, right) => add(left, negate(right))),
  }),
  "*": /* @__PURE__ */ define("*", {
    type: widest,
    simplify: (terms, args) => simplifyProduct(terms, args),
    evaluate: (args) => args.reduce(multiply),
  }),
  "/": /* @__PURE__ */ define("/", {
    type: (sorts) => binary(sorts, Real),
    partial: true,
    simplify: (terms, args) => simplifyQuotient(terms, args[0], args[1]),
    evaluate: (args) =>
      (args[1] as Rational).sign === 0 ? undefined : (args[0] as Rational).div(args[1] as Rational),
  }),
  div: /* @__PURE__ */ integerDivision(
    "div",
    (terms, dividend, divisor) => simplifyDiv(terms, dividend, divisor),
    (dividend, divisor) => (dividend - remainder(dividend, divisor)) / divisor,
  ),
  mod: /* @__PURE__ */ integerDivision(
    "mod",
    (terms, dividend, divisor) => simplifyMod(terms, dividend, divisor),
    remainder,
  ),
  abs: /* @__PURE__ */ define("abs", {
    type: (sorts) => unary(sorts),
    simplify: (terms, args) => simplifyAbs(terms, args[0]),
    evaluate: (args) => (compare(args[0], 0n) < 0 ? negate(args[0]) : args[0]),
  }),
  "<=": /* @__PURE__ */ comparison("<=", (order) => order <= 0),
  "<": /* @__PURE__ */ comparison("<", (order) => order < 0),
  ">=": /* @__PURE__ */ comparison(">=", (order) => order >= 0),
  ">": /* @__PURE__ */ comparison(">", (order) => order > 0),
  to_real: /* @__PURE__ */ define("to_real", {
    type: (sorts) => unary(sorts, Real),
    simplify: (terms, args) => simplifyToReal(terms, args[0]),
    evaluate: (args) => Rational.from(args[0]),
  }),
  to_int: /* @__PURE__ */ define("to_int", {
    type: (sorts) => unary(sorts, Int),
    simplify: (terms, args) => simplifyToInt(terms, args[0]),
    evaluate: (args) => Rational.from(args[0]).floor().numerator,
  }),
  is_int: /* @__PURE__ */ define("is_int", {
    type: (sorts) => unary(sorts, Bool),
    simplify: (terms, args) => compareTerms(terms, args[0], "<=", simplifyToInt(terms, args[0])),
    evaluate: (args) => Rational.from(args[0]).isInteger,
  }),
};

/** The operator `(_ divisible divisor)`. */
export function divisibleBy(divisor: bigint): Operator {
  if (divisor <= 0n) throw new SortError(`divisible takes a positive index, not ${divisor}`);
  return define("divisible", {
    indices: [divisor],
    type: { domain: [Int], range: Bool },
    simplify(terms, args) {
      const rest = terms.apply(arithmeticOperators.mod, [args[0], terms.literal(Int, divisor)]);
      return compareTerms(terms, rest, "<=", numberTerm(terms, Rational.ZERO, true));
    },
    evaluate: (args) => (args[0] as bigint) % divisor === 0n,
  });
}

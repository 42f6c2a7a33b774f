import { arithmeticOperators, Int } from "@modulo-smt/arith";
import type { Term, TermStore } from "@modulo-smt/terms";

export type Range = readonly [least: bigint, greatest: bigint];

export function hullOf(values: readonly bigint[]): Range {
  let [least, greatest] = [values[0], values[0]];
  for (const value of values) {
    if (value < least) least = value;
    else if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

/** The formula that puts an integer term in a range. */
export function between(terms: TermStore, term: Term, [least, greatest]: Range): Term {
  return terms.apply(arithmeticOperators["<="], [
    terms.literal(Int, least),
    term,
    terms.literal(Int, greatest),
  ]);
}

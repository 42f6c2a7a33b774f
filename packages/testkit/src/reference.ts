import {
  Evaluator,
  Interpretation,
  type Sort,
  type Term,
  type TermStore,
  type ValueKey,
} from "@modulo-smt/terms";
import { type Claim, fixedValue, show } from "./claims.js";

const VALUES_PER_SORT = 8;
const STEP_LIMIT = 3000;

/**
 * The reference solver: tries small values for every unknown, and knows nothing of a theory but how its
 * operators evaluate. It returns a model of the claims in words, or nothing. A model that it gives is real;
 * finding none proves nothing.
 */
export function findModel(terms: TermStore, claims: readonly Claim[]): string | undefined {
  const required = new Map<Term, boolean>();
  for (const { formula, holds } of claims) {
    if (required.get(formula) === !holds) return undefined;
    required.set(formula, holds);
  }
  // Arguments come first, so a claim is tested as soon as its own unknowns have values.
  const order = terms.subterms([...required.keys()]);
  const candidates = candidateValues(terms, order);
  const values = new Map<Term, unknown>();
  const choices: { position: number; index: number }[] = [];

  let position = 0;
  let index = 0;
  for (let steps = 0; steps < STEP_LIMIT + order.length; steps++) {
    if (position === order.length) {
      const unknowns = choices.map((choice) => order[choice.position]);
      if (isModel(terms, claims, unknowns, values)) {
        return unknowns
          .map((term) => `${show(terms, term)} = ${terms.sort(term).print(values.get(term))}`)
          .join(", ");
      }
    } else {
      const term = order[position];
      const args = terms.arguments(term).map((argument) => values.get(argument));
      let value = fixedValue(terms, term, args);
      if (value === undefined) {
        value = candidates(terms.sort(term))[index];
        if (value !== undefined) choices.push({ position, index });
      }
      if (value !== undefined && value === (required.get(term) ?? value) && isFunctional(term, value)) {
        values.set(term, value);
        position++;
        index = 0;
        continue;
      }
    }
    const last = choices.pop();
    if (last === undefined) return undefined;
    position = last.position;
    index = last.index + 1;
  }
  return undefined;

  /** Whether no earlier application of the same operator to the same values has another result. */
  function isFunctional(term: Term, value: unknown): boolean {
    if (terms.arity(term) === 0 || choices.at(-1)?.position !== position) return true;
    const same = (left: Term, right: Term, leftValue = values.get(left)) =>
      terms.sort(left).is(terms.sort(right)) &&
      terms.sort(left).keyOf(leftValue) === terms.sort(right).keyOf(values.get(right));
    return choices.every(({ position: earlier }) => {
      const other = order[earlier];
      if (other === term || terms.operatorId(other) !== terms.operatorId(term) || same(term, other, value))
        return true;
      return (
        terms.arity(other) !== terms.arity(term) ||
        terms.arguments(term).some((argument, at) => !same(argument, terms.argument(other, at)))
      );
    });
  }
}

/** Per sort: its first few values, and those of its literals among the terms. */
function candidateValues(terms: TermStore, among: readonly Term[]): (sort: Sort) => readonly unknown[] {
  const bySort = new Map<string, unknown[]>();
  return (sort) => {
    let list = bySort.get(sort.key);
    if (list === undefined) {
      const byKey = new Map<ValueKey, unknown>();
      const add = (value: unknown) => byKey.set(sort.keyOf(value), value);
      for (let index = 0; index < VALUES_PER_SORT && index < (sort.size ?? VALUES_PER_SORT); index++)
        add(sort.valueAt(index));
      for (const term of among)
        if (terms.kind(term) === "literal" && terms.sort(term).is(sort)) add(terms.value(term));
      list = [...byKey.values()];
      bySort.set(sort.key, list);
    }
    return list;
  };
}

/** The search only guesses the results of operators that read the model's tables, so this evaluates for real. */
function isModel(
  terms: TermStore,
  claims: readonly Claim[],
  unknowns: readonly Term[],
  values: Map<Term, unknown>,
): boolean {
  const interpretation = new Interpretation();
  const builder = new Evaluator(terms, interpretation);
  for (const term of unknowns) builder.define(term, values.get(term));
  const evaluator = new Evaluator(terms, interpretation);
  return claims.every(({ formula, holds }) => evaluator.evaluate(formula) === holds);
}

import { coreOperators, type Evaluator, Rational, type Term } from "@modulo-smt/terms";
import type { Context } from "./context.js";
import { Totalizer } from "./totalizer.js";

/** A formula that should hold, and what it costs if it does not. */
export interface WeightedTerm {
  /** The formula. */
  readonly term: Term;
  /** The penalty. A negative one is a reward for breaking the formula. */
  readonly weight: Rational;
}

/** An assumption that costs `weight` if broken. One from a totalizer costs that again for each further count. */
interface Wish {
  readonly term: Term;
  weight: Rational;
  readonly totalizer?: Totalizer;
  readonly count: number;
}

/** The work spent on making one core smaller. */
const SHRINK_WORK = 200_000;

/** The total weight of the formulas that are false in a model. */
export function penaltyOf(constraints: readonly WeightedTerm[], model: Evaluator): Rational {
  return constraints.reduce(
    (sum, { term, weight }) => (model.evaluate(term) ? sum : sum.add(weight)),
    Rational.ZERO,
  );
}

/**
 * Weighted Max-SMT, guided by cores (the OLL algorithm), so it needs no arithmetic. One member of each core
 * must be broken: that raises the lower bound, and leaves the wish that no second one is. A model's penalty
 * is always the lower bound plus the weights of the wishes that it breaks. Heavy wishes are tried first, and
 * new ones wait for the next model, so that there are good models early.
 */
export function* satisfyMost(context: Context, constraints: readonly WeightedTerm[]): Generator<void, void> {
  const { terms } = context.solver;
  let lowerBound = Rational.ZERO;
  let wishes = constraints.map(({ term, weight }): Wish => {
    if (weight.sign >= 0) return { term, weight, count: 0 };
    lowerBound = lowerBound.add(weight);
    return { term: terms.make(coreOperators.not, [term]), weight: weight.neg(), count: 0 };
  });
  wishes = wishes.filter(({ weight }) => weight.sign > 0);
  let best = penaltyOf(constraints, context.evaluatorFor(context.model));
  let waiting: Wish[] = [];
  let threshold = nextThreshold(wishes, undefined);

  while (best.compare(lowerBound) > 0) {
    const assumed = wishes.filter(({ weight }) => weight.compare(threshold) >= 0);
    const result = yield* context.check(assumed.map(({ term }) => term));
    if (result.status === "sat") {
      const penalty = penaltyOf(constraints, context.evaluatorFor(result.model));
      if (penalty.compare(best) < 0) {
        best = penalty;
        context.adopt(result.model);
      }
      if (waiting.length === 0) threshold = nextThreshold(wishes, threshold);
      wishes = wishes.concat(waiting);
      waiting = [];
      continue;
    }
    let core = membersOf(assumed, result.core);
    if (core.length > 2)
      core = membersOf(
        core,
        yield* context.shrink(
          core.map(({ term }) => term),
          SHRINK_WORK,
        ),
      );
    const weight = core
      .map((wish) => wish.weight)
      .reduce((least, next) => (next.compare(least) < 0 ? next : least));
    lowerBound = lowerBound.add(weight);
    const allow = (totalizer: Totalizer, count: number): void => {
      if (count < totalizer.size) waiting.push({ term: totalizer.atMost(count), weight, totalizer, count });
    };
    for (const wish of core) {
      wish.weight = wish.weight.sub(weight);
      if (wish.totalizer !== undefined) allow(wish.totalizer, wish.count + 1);
    }
    allow(
      new Totalizer(
        terms,
        core.map(({ term }) => term),
      ),
      1,
    );
    wishes = wishes.filter((wish) => wish.weight.sign > 0);
  }
  for (const { term, weight } of wishes.concat(waiting)) if (weight.sign > 0) context.fixed.push(term);
}

/** One wish for each formula of a core that is one. */
function membersOf(wishes: readonly Wish[], core: readonly Term[]): Wish[] {
  const open = new Set(core);
  return wishes.filter(({ term }) => open.delete(term));
}

/** Half the greatest weight below the current threshold. */
function nextThreshold(wishes: readonly Wish[], current: Rational | undefined): Rational {
  let heaviest = Rational.ZERO;
  for (const { weight } of wishes) {
    if (weight.compare(heaviest) > 0 && (current === undefined || weight.compare(current) < 0))
      heaviest = weight;
  }
  return heaviest.mul(Rational.of(1, 2));
}

import { arithmeticOperators, Int } from "@modulo-smt/arith";
import { coreOperators, Rational, type Term } from "@modulo-smt/terms";
import type { Context } from "./context.js";
import { RegionOptimizer } from "./region.js";

/** How the search for one objective ended. */
export type Outcome =
  { readonly kind: "attained" | "unbounded" } | { readonly kind: "approached"; readonly limit: Rational };

/** The steps that a leap may take, on top of half those of all checks before it. */
const LEAP_PATIENCE = 20;
/** Regions in a row that gain nothing before a bounded integer objective does without them. */
const IDLE_REGIONS = 3;

/**
 * Optimises an Int or Real term. It takes turns between the optimum of the region around the best model and
 * a check for anything better, which must lie in another region. While those checks succeed they ask for
 * ever larger leaps. A leap that proves hard is dropped, so that good models keep coming.
 *
 * Values are *costs* here: negated when maximising, so that lower is always better.
 */
export function* descend(context: Context, objective: Term, maximize: boolean): Generator<void, Outcome> {
  const { terms } = context.solver;
  const sort = terms.sort(objective);
  const isInteger = sort.is(Int);
  const signed = (value: Rational): Rational => (maximize ? value.neg() : value);
  const bestCost = (): Rational =>
    signed(Rational.from(context.evaluatorFor(context.model).evaluate(objective) as bigint | Rational));
  const costsAtMost = (cost: Rational, isStrict = false): Term => {
    const operator = arithmeticOperators[maximize ? (isStrict ? ">" : ">=") : isStrict ? "<" : "<="];
    return terms.make(operator, [
      objective,
      terms.literal(sort, isInteger ? signed(cost).numerator : signed(cost)),
    ]);
  };
  const [half, quarter] = [Rational.of(1, 2), Rational.of(1, 4)];
  const regions = new RegionOptimizer(context, objective, maximize);
  /** No solution costs this much or less. */
  let floor: Rational | undefined;
  /** The cost of the last leap that failed or was dropped. */
  let hard: Rational | undefined;
  let previous: Rational | undefined;
  let leap = Rational.ZERO;
  let idleRegions = 0;

  for (;;) {
    let cost = bestCost();
    let isApproached = false;
    if (!isInteger || floor === undefined || idleRegions < IDLE_REGIONS) {
      const local = yield* regions.explore();
      if (local === undefined) return { kind: "unbounded" };
      const reachable = signed(local.value.real);
      const gains = reachable.compare(cost) < 0;
      idleRegions = gains ? 0 : idleRegions + 1;
      isApproached = local.value.delta.sign !== 0;
      if (gains && local.model !== undefined) {
        const near = context.evaluatorFor(local.model).evaluate(objective) as bigint | Rational;
        if (signed(Rational.from(near)).compare(cost) < 0) context.adopt(local.model);
      }
      if (!isApproached && reachable.compare(bestCost()) < 0) {
        const result = yield* context.check([costsAtMost(reachable)]);
        if (result.status === "unsat")
          throw new Error("A local optimum has no model. This is a bug in Modulo");
        context.adopt(result.model);
        continue;
      }
      cost = isApproached ? reachable : bestCost();
    }
    if (previous !== undefined) leap = leap.sign === 0 ? previous.sub(cost) : leap.add(leap);
    previous = cost;

    for (;;) {
      const barrier = hard !== undefined && hard.compare(cost) < 0 ? hard : floor;
      const room = barrier && cost.sub(barrier).mul(half);
      if (room !== undefined && leap.compare(room) > 0) leap = room;
      if (isInteger) leap = leap.compare(Rational.of(2)) < 0 ? Rational.ZERO : leap.floor();
      const result =
        leap.sign > 0
          ? yield* context.attempt([costsAtMost(cost.sub(leap))], LEAP_PATIENCE + context.steps / 2)
          : yield* context.check([costsAtMost(cost, !isApproached)]);
      if (result?.status === "sat") {
        context.adopt(result.model);
        break;
      }
      if (leap.sign <= 0) {
        if (isApproached) return { kind: "approached", limit: signed(cost) };
        context.fixed.push(costsAtMost(cost));
        return { kind: "attained" };
      }
      hard = cost.sub(leap);
      if (result !== undefined) floor = hard;
      // The search remembers the dropped bound as true, and would go on deciding it so unless it saw it false.
      else yield* context.attempt([terms.make(coreOperators.not, [costsAtMost(hard)])], 2);
      // Halving a real interval never ends, so only a check for anything better can follow.
      leap = isInteger ? leap.mul(quarter) : Rational.ZERO;
    }
  }
}

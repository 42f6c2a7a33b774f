import {
  BacktrackableList,
  type Literal,
  negate,
  type TheoryHost,
  type TheorySolver,
} from "@modulo-smt/plugin-api";
import type { Term } from "@modulo-smt/terms";
import { below, Rank } from "./signature.js";

/** While `literal` is true, `high` is at least `gap` places above `low`. */
interface Step {
  low: Term;
  high: Term;
  gap: 0 | 1;
  literal: Literal;
}

/** Decides order constraints: they can hold together unless they form a cycle that goes strictly up. */
export function createOrderSolver(host: TheoryHost): TheorySolver {
  const { terms } = host;
  const stepsOf = new Map<Literal, Step[]>();
  const steps = new BacktrackableList<Step>(host.trail);
  const places = new Map<Term, number>();
  const placeOf = (term: Term) => places.get(term) ?? 0;

  return {
    registerAtom(atom, literal) {
      const [left, right] = terms.arguments(atom);
      const step = (low: Term, high: Term, gap: 0 | 1, when: Literal) => ({ low, high, gap, literal: when });
      if (terms.is(atom, below.operator)) {
        stepsOf.set(literal, [step(left, right, 1, literal)]);
        stepsOf.set(negate(literal), [step(right, left, 0, negate(literal))]);
      } else {
        // The only other atoms are equalities. A false one has two cases, which a lemma leaves to the search.
        stepsOf.set(literal, [step(left, right, 0, literal), step(right, left, 0, literal)]);
        const isBelow = (low: Term, high: Term) => host.literalOf(terms.apply(below.operator, [low, high]));
        host.addLemma([literal, isBelow(left, right), isBelow(right, left)]);
      }
    },

    assertLiteral(literal) {
      for (const step of stepsOf.get(literal) ?? []) steps.push(step);
    },

    // Raises ranks until every step is met. Each rank remembers the chain of steps that holds it up.
    check() {
      places.clear();
      const chains = new Map<Term, Step[]>();
      for (let changed = true; changed; host.spend(steps.items.length)) {
        changed = false;
        for (const step of steps.items) {
          if (placeOf(step.high) >= placeOf(step.low) + step.gap) continue;
          const chain = [...(chains.get(step.low) ?? []), step];
          const start = chain.findIndex(({ low }) => low === step.high);
          if (start >= 0) return host.conflict(chain.slice(start).map(({ literal }) => literal));
          places.set(step.high, placeOf(step.low) + step.gap);
          chains.set(step.high, chain);
          changed = true;
        }
      }
    },

    value: (term) => Rank.valueAt(placeOf(term)),

    // To combine with other theories, it is enough to say which terms are equal in the current model.
    sharing: { addTerm() {}, classOf: placeOf },
  };
}

import {
  type CombinationHost,
  type CombinationStrategy,
  type Combiner,
  type Effort,
  findDisagreements,
  negate,
} from "@modulo-smt/plugin-api";

class NelsonOppen implements Combiner {
  private readonly host: CombinationHost;
  private readonly counters = { exchanged: 0, splits: 0 };

  constructor(host: CombinationHost) {
    this.host = host;
  }

  check(effort: Effort): void {
    const { host } = this;
    for (const participant of host.participants) {
      for (const deduction of participant.deduce(effort))
        if (host.exchange(deduction)) this.counters.exchanged++;
      // A complete deduction needs a model, and the other theories have just lost theirs.
      if (effort === "final" && host.hasNews) return;
    }
    if (effort === "final") this.split();
  }

  statistics(): Record<string, number> {
    return this.counters;
  }

  /**
   * All single equalities have been exchanged, so a convex theory has no tie left. Any other theory may
   * entail a disjunction, and its model then satisfies a member. Denying its ties one by one either parts
   * them or ends in a conflict, whose clause is that disjunction; the search then tries each member.
   */
  private split(): void {
    const { host } = this;
    for (const { left, right } of findDisagreements(host)) {
      const differ = negate(host.equality(left, right));
      host.preferPhase(differ);
      host.suggestDecision(differ);
      this.counters.splits++;
    }
  }
}

/**
 * Nelson-Oppen combination. Theories hand each other the equalities that they entail, each labelled with
 * its origin and without a SAT variable. Only a theory that is not convex, or does not deduce, causes splits.
 */
export function nelsonOppen(): CombinationStrategy {
  return { name: "nelson-oppen", create: (host) => new NelsonOppen(host) };
}

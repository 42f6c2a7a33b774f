import {
  type CombinationHost,
  type CombinationStrategy,
  type Combiner,
  type Effort,
  findDisagreements,
} from "@modulo-smt/plugin-api";

/** Options of {@link modelBased} and {@link modelEqualities}. */
export interface ModelBasedOptions {
  /** Whether theories pass each other the entailed equalities that they find cheaply. Default `true`. */
  readonly cheapEqualities?: boolean;
}

/** Hands on the equalities that the theories find cheaply. Returns how many were new. */
export function exchangeCheapEqualities(host: CombinationHost): number {
  let count = 0;
  for (const participant of host.participants) {
    for (const deduction of participant.deduce("partial")) if (host.exchange(deduction)) count++;
  }
  return count;
}

class ModelBased implements Combiner {
  private readonly host: CombinationHost;
  private readonly cheapEqualities: boolean;
  private readonly counters = { exchanged: 0, modelEqualities: 0 };

  constructor(host: CombinationHost, cheapEqualities: boolean) {
    this.host = host;
    this.cheapEqualities = cheapEqualities;
  }

  check(effort: Effort): void {
    const { host, counters } = this;
    if (effort === "partial") {
      if (this.cheapEqualities) counters.exchanged += exchangeCheapEqualities(host);
      return;
    }
    for (const { left, right } of findDisagreements(host)) {
      // One theory has a model in which this holds, so true is the cheaper branch.
      const literal = host.equality(left, right);
      host.preferPhase(literal);
      host.suggestDecision(literal);
      counters.modelEqualities++;
    }
  }

  statistics(): Record<string, number> {
    return this.counters;
  }
}

/**
 * Model-based combination (de Moura and Bjørner). An interface equality gets an atom only when it is true
 * in one theory's candidate model and false in another's, and the search tries it true first.
 */
export function modelBased({ cheapEqualities = true }: ModelBasedOptions = {}): CombinationStrategy {
  return { name: "model-based", create: (host) => new ModelBased(host, cheapEqualities) };
}

import {
  type CombinationHost,
  type CombinationStrategy,
  type Combiner,
  type Effort,
  findDisagreements,
  type TermPair,
} from "@modulo-smt/plugin-api";
import { exchangeCheapEqualities, type ModelBasedOptions } from "./model-based.js";

class ModelEqualities implements Combiner {
  private readonly host: CombinationHost;
  private readonly cheapEqualities: boolean;
  private readonly counters = { exchanged: 0, guesses: 0 };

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
    host.guess((): TermPair[] => {
      const guesses = findDisagreements(host);
      counters.guesses += guesses.length;
      return guesses;
    });
  }

  statistics(): Record<string, number> {
    return this.counters;
  }
}

/**
 * The variant of veriT (de Oliveira, Déharbe and Fontaine). Equalities of a candidate model circulate among
 * the theories as guesses that the SAT solver never sees. One gets an atom only by appearing in a lemma.
 */
export function modelEqualities({ cheapEqualities = true }: ModelBasedOptions = {}): CombinationStrategy {
  return { name: "model-equalities", create: (host) => new ModelEqualities(host, cheapEqualities) };
}

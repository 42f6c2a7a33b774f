import { type CombinationHost, type CombinationStrategy, findDisagreements } from "@modulo-smt/plugin-api";

/** Options of {@link modelBased} and {@link modelEqualities}. */
export interface ModelBasedOptions {
  /** Whether theories pass each other the entailed equalities that they find cheaply. Default `true`. */
  readonly cheapEqualities?: boolean;
}

/** The two variants differ only in `propose`, which acts on the models' disagreements and counts them. */
function strategy(
  name: string,
  { cheapEqualities = true }: ModelBasedOptions,
  propose: (host: CombinationHost) => number,
): CombinationStrategy {
  return {
    name,
    create(host) {
      const counters = { exchanged: 0, modelEqualities: 0 };
      return {
        check(effort) {
          if (effort === "final") counters.modelEqualities += propose(host);
          else if (cheapEqualities) counters.exchanged += exchangeCheapEqualities(host);
        },
        statistics: () => counters,
      };
    },
  };
}

function exchangeCheapEqualities(host: CombinationHost): number {
  let count = 0;
  for (const participant of host.participants) {
    for (const deduction of participant.deduce("partial")) if (host.exchange(deduction)) count++;
  }
  return count;
}

function proposeAsDecisions(host: CombinationHost): number {
  const pairs = findDisagreements(host);
  for (const { left, right } of pairs) {
    // One theory has a model in which this holds, so true is the cheaper branch.
    const literal = host.equality(left, right);
    host.preferPhase(literal);
    host.suggestDecision(literal);
  }
  return pairs.length;
}

function proposeAsGuesses(host: CombinationHost): number {
  let count = 0;
  host.guess(() => {
    const pairs = findDisagreements(host);
    count += pairs.length;
    return pairs;
  });
  return count;
}

/**
 * Model-based combination (de Moura and Bjørner). An interface equality gets an atom only when it is true
 * in one theory's candidate model and false in another's, and the search tries it true first.
 */
export function modelBased(options: ModelBasedOptions = {}): CombinationStrategy {
  return strategy("model-based", options, proposeAsDecisions);
}

/**
 * The variant of veriT (de Oliveira, Déharbe and Fontaine). Equalities of a candidate model circulate among
 * the theories as guesses that the SAT solver never sees. One gets an atom only by appearing in a lemma.
 */
export function modelEqualities(options: ModelBasedOptions = {}): CombinationStrategy {
  return strategy("model-equalities", options, proposeAsGuesses);
}

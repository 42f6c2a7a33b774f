import {
  type CombinationHost,
  type CombinationStrategy,
  type Combiner,
  negate,
  type Participant,
} from "@modulo-smt/plugin-api";
import { LimitError, type Term } from "@modulo-smt/terms";

/** Options of {@link delayed}. */
export interface DelayedOptions {
  /**
   * Whether theories imply the interface equalities that they find cheaply. By default those that can do so;
   * `true` demands it of every theory.
   */
  readonly deduce?: boolean;
  /**
   * Decides interface equalities last and false. A run of such decisions fails on just the equality or
   * disjunction that Nelson-Oppen would deduce. Default `false`.
   */
  readonly emulateNelsonOppen?: boolean;
}

/** The number of atoms is quadratic. Beyond this many the check answers `unknown`. */
const MAX_PAIRS = 500_000;

class Delayed implements Combiner {
  private readonly host: CombinationHost;
  private readonly options: DelayedOptions;
  private readonly counters = { interfaceEqualities: 0, deductions: 0 };
  /** Per sort, the shared terms that have atoms with each other. */
  private readonly bySort = new Map<string, Term[]>();
  /** Per theory, how many of its shared terms have been looked at. */
  private readonly progress = new Map<Participant, number>();
  private readonly paired = new Set<Term>();

  constructor(host: CombinationHost, options: DelayedOptions) {
    this.host = host;
    this.options = options;
  }

  // Nothing is left for the final check: by then the search has fixed an arrangement, and every theory has
  // accepted it.
  check(): void {
    const { host } = this;
    for (const participant of host.participants) {
      const { sharedTerms } = participant;
      for (let index = this.progress.get(participant) ?? 0; index < sharedTerms.length; index++) {
        this.pairUp(sharedTerms[index]);
      }
      this.progress.set(participant, sharedTerms.length);
    }
    if (this.options.deduce === false || host.hasNews) return;
    for (const participant of host.participants) {
      for (const deduction of participant.deduce("partial")) {
        if (host.truthOf(host.equality(deduction.left, deduction.right)) > 0) continue;
        this.counters.deductions++;
        host.imply(deduction);
      }
    }
  }

  statistics(): Record<string, number> {
    return this.counters;
  }

  private pairUp(term: Term): void {
    const { host, counters } = this;
    if (this.paired.has(term)) return;
    this.paired.add(term);
    const { key } = host.terms.sort(term);
    const others = this.bySort.get(key) ?? [];
    this.bySort.set(key, others);
    counters.interfaceEqualities += others.length;
    if (counters.interfaceEqualities > MAX_PAIRS) {
      throw new LimitError(`Delayed combination would need more than ${MAX_PAIRS} interface equalities`);
    }
    for (const other of others) {
      const differ = negate(host.equality(other, term));
      host.preferPhase(differ);
      if (this.options.emulateNelsonOppen) host.decideLast(differ);
    }
    others.push(term);
  }
}

/**
 * Delayed theory combination (Bozzano et al.). Every pair of shared terms of one sort gets an atom, so the
 * SAT solver guesses the arrangement and the theories never talk to each other.
 */
export function delayed(options: DelayedOptions = {}): CombinationStrategy {
  return {
    name: "delayed",
    missingAbility: ({ sharing }) =>
      options.deduce === true && sharing !== undefined && !sharing.deduces
        ? "the deduction of equalities"
        : undefined,
    create: (host) => new Delayed(host, options),
  };
}

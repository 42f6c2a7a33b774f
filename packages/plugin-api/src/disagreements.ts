import type { Term, ValueKey } from "@modulo-smt/terms";
import type { CombinationHost, Participant, TermPair } from "./combination.js";

/** Per sort, the first term that was seen with each key. */
class Representatives {
  private readonly bySort = new Map<string, Map<ValueKey, Term>>();

  /** The first term with this key, which is `term` itself if there was none. */
  claim(sort: string, key: ValueKey, term: Term): Term {
    let byKey = this.bySort.get(sort);
    if (byKey === undefined) {
      byKey = new Map();
      this.bySort.set(sort, byKey);
    }
    const first = byKey.get(key);
    if (first === undefined) byKey.set(key, term);
    return first ?? term;
  }
}

function compareWithOwners(host: CombinationHost, participant: Participant, pairs: TermPair[]): void {
  const { sharing } = participant;
  const byClass = new Representatives();
  const byValue = new Representatives();
  const values = new Map<Term, ValueKey>();
  for (const term of participant.sharedTerms) {
    const owner = host.ownerOf(term);
    if (owner === undefined || owner === participant) continue;
    const sort = host.terms.sort(term).key;
    const value = owner.sharing.classOf(term);
    const classmate = byClass.claim(sort, sharing.classOf(term), term);
    if (classmate !== term) {
      if (values.get(classmate) !== value) pairs.push({ left: classmate, right: term });
      continue;
    }
    values.set(term, value);
    if (sharing.needsDistinctValue?.(term) === false) continue;
    const twin = byValue.claim(sort, value, term);
    if (twin !== term) pairs.push({ left: twin, right: term });
  }
}

/**
 * After consistent final checks: pairs of shared terms that are equal in one theory's model and must not
 * be in another's, once the theories have parted the ties that they can. With none, the models fit together.
 * Comparing each theory with the theory of the sort is enough, since that one knows all the terms.
 */
export function findDisagreements(host: CombinationHost): TermPair[] {
  const compare = (): TermPair[] => {
    const pairs: TermPair[] = [];
    for (const participant of host.participants) compareWithOwners(host, participant, pairs);
    return pairs;
  };
  if (compare().length === 0) return [];
  for (const { sharing } of host.participants) sharing.separate?.();
  return host.hasNews ? [] : compare();
}

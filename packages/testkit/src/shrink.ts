import type { Expression } from "@modulo-smt/terms";

const ATTEMPTS = 1500;

/** Drops and simplifies assertions for as long as they still fail. */
export function shrink<E extends Expression>(
  assertions: readonly E[],
  fails: (assertions: readonly E[]) => boolean,
): readonly E[] {
  let smallest = assertions;
  let candidates = smallerLists(smallest);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const { value, done } = candidates.next();
    if (done) break;
    if (!fails(value)) continue;
    smallest = value;
    candidates = smallerLists(smallest);
  }
  return smallest;
}

function* smallerLists<E extends Expression>(list: readonly E[]): Generator<E[]> {
  for (const index of list.keys()) yield list.filter((_, other) => other !== index);
  yield* withOneSmaller(list);
}

function* withOneSmaller<E extends Expression>(list: readonly E[]): Generator<E[]> {
  for (const [index, item] of list.entries()) {
    for (const smaller of smallerThan(item))
      yield list.map((each, other) => (other === index ? (smaller as E) : each));
  }
}

function* smallerThan({ sort, operator, args }: Expression): Generator<Expression> {
  yield* args.filter((argument) => argument.sort.is(sort));
  for (const smallerArgs of withOneSmaller(args)) yield sort.apply(operator, smallerArgs);
}

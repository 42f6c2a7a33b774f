import {
  Bool,
  type BoolExpression,
  constant,
  declareOperator,
  distinct,
  type Expression,
  ite,
  type Operator,
  or,
  type Sort,
} from "@modulo-smt/terms";

/** Seeded random choices for building a formula. */
export interface Draw {
  /** An integer from `low` to `high`, both included. */
  integer(low: number, high: number): number;
  /** One of the items. */
  pick<Item>(items: readonly Item[]): Item;
  /** A small term of a sort: often one of a few constants, and with EUF also an application of a function. */
  term<E extends Expression>(sort: Sort<E>): E;
}

/** An operator at one of its typings. */
interface Typing {
  readonly operator: Operator;
  readonly domain: readonly Sort[];
  readonly range: Sort;
}

/** What formulas are made of. */
export interface Language {
  readonly sorts: readonly Sort[];
  readonly typings: readonly Typing[];
  readonly atom: ((draw: Draw) => BoolExpression) | undefined;
}

/** The ways to apply the operators to these sorts. One without a fixed rank is tried on up to three arguments. */
export function typingsOf(operators: readonly Operator[], sorts: readonly Sort[]): Typing[] {
  const all = [...sorts, Bool as Sort];
  const longer = (domains: Sort[][]) => domains.flatMap((domain) => all.map((sort) => [...domain, sort]));
  const unary = longer([[]]);
  const domains = [...unary, ...longer(unary), ...longer(longer(unary))];
  return operators.flatMap((operator) => {
    const { type } = operator.definition;
    if (typeof type !== "function") return [{ operator, ...type }];
    return domains.flatMap((domain) => {
      const range = type(domain);
      return range !== undefined && all.some((sort) => sort.is(range)) ? [{ operator, domain, range }] : [];
    });
  });
}

/** The language with an uninterpreted function and predicate on each sort. */
export function withFunctions(language: Language): Language {
  const sorts = language.sorts.length > 0 ? language.sorts : [Bool];
  const functions = sorts.flatMap((sort, index) => [
    declareOperator(`f${index}`, [sort], sort),
    declareOperator(`g${index}`, [sort], sorts[(index + 1) % sorts.length]),
    declareOperator(`p${index}`, [sort], Bool),
  ]);
  return { ...language, typings: [...language.typings, ...typingsOf(functions, [])] };
}

/** A few short clauses over a pool of atoms, about as often satisfiable as not. */
export function randomClauses({ sorts, typings, atom }: Language, seed: number): BoolExpression[] {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const integer = (low: number, high: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const bits = Math.imul(state ^ (state >>> 15), 0x85ebca6b) >>> 0;
    return low + Math.floor((bits / 2 ** 32) * (high - low + 1));
  };
  const pick = <Item>(items: readonly Item[]) => items[integer(0, items.length - 1)];
  const names = ["a", "b", "c", "d", "e"].slice(0, integer(3, 5));

  const application = (sort: Sort, depth: number): Expression | undefined => {
    const typing = pick(typings.filter(({ range }) => range.is(sort)));
    return (
      typing &&
      sort.apply(
        typing.operator,
        typing.domain.map((each) => term(each, depth)),
      )
    );
  };
  const term = (sort: Sort, depth: number): Expression => {
    const roll = integer(1, 20);
    if (depth > 0 && roll === 1) return ite(term(Bool, 0) as BoolExpression, term(sort, 0), term(sort, 0));
    if (roll > 17 && sort.definition.toValue !== undefined && !sort.is(Bool))
      return literal(sort, integer(0, 7));
    const applied = depth > 0 && roll <= 7 ? application(sort, depth - 1) : undefined;
    return (
      applied ??
      constant(`${pick(names)}${sort.is(Bool) ? "?" : sorts.findIndex((each) => each.is(sort)) || ""}`, sort)
    );
  };
  const draw: Draw = { integer, pick, term: <E extends Expression>(sort: Sort<E>) => term(sort, 2) as E };

  const randomAtom = (): BoolExpression => {
    const roll = integer(1, 20);
    if (atom !== undefined && (roll <= 14 || sorts.length === 0)) return atom(draw);
    const predicate = roll <= 12 || sorts.length === 0 ? application(Bool, 2) : undefined;
    if (predicate !== undefined) return predicate as BoolExpression;
    const sort = pick(sorts) ?? Bool;
    return roll === 20
      ? distinct(term(sort, 1), term(sort, 1), term(sort, 1))
      : term(sort, 2).eq(term(sort, 2));
  };
  const count = integer(3, 14);
  const pool = Array.from({ length: count + 4 }, randomAtom);
  const signed = () => (integer(0, 4) < 2 ? pick(pool).not() : pick(pool));
  return Array.from({ length: count }, () => (integer(0, 3) === 0 ? signed() : or(signed(), signed())));
}

function literal(sort: Sort, index: number): Expression {
  const value = sort.valueAt(sort.size === undefined ? index : Number(BigInt(index) % sort.size));
  return new sort.definition.expression(sort, Bool.from(true).operator, [], value);
}

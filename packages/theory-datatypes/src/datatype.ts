import type {
  Expression,
  Operator,
  OperatorDefinition,
  Sort,
  SortDefinition,
  Term,
  TermStore,
  Theory,
} from "@modulo-smt/terms";

export const DATATYPES: Theory = { name: "datatypes", package: "@modulo-smt/theory-datatypes" };

/** How values look: a name, an object of fields, or such an object with the constructor's name as `kind`. */
export type Style = "enumeration" | "record" | "union";

export interface Field {
  readonly name: string;
  readonly sort: Sort;
  readonly selector: Operator;
}

export interface Constructor {
  readonly datatype: Datatype;
  readonly name: string;
  readonly position: number;
  readonly fields: readonly Field[];
  readonly operator: Operator;
  readonly tester: Operator;
}

/** A datatype with all its parameters given. */
export interface Datatype {
  readonly sort: Sort;
  readonly style: Style;
  /** Built on first use, since fields may name sorts that are declared together with this one. */
  readonly constructors: readonly Constructor[];
  readonly byName: ReadonlyMap<string, Constructor>;
  /** Gives the name of a value's constructor, as a value of an enumeration. */
  readonly tag: Operator;
  /** What {@link measure} found. */
  measures: Measures | undefined;
}

export interface Measures {
  /** The number of values, if finite. */
  size: bigint | undefined;
  /** A constructor that leads to a value in the fewest rounds. Taking it again and again ends. */
  base: Constructor | undefined;
  /** The values that have been listed, by position. */
  readonly listed: Map<number, unknown>;
}

export interface DatatypeDefinition extends SortDefinition<Expression> {
  readonly datatype: Datatype;
}

/** An operator's definition, with the constructor that it builds or takes apart. */
export interface RoleDefinition extends OperatorDefinition {
  readonly builds?: Constructor;
  readonly selectsFrom?: Constructor;
}

export function datatypeOf(sort: Sort): Datatype | undefined {
  return (sort.definition as Partial<DatatypeDefinition>).datatype;
}

/** The constructor at the root of a term, if there is one. */
export function constructorOf(terms: TermStore, term: Term): Constructor | undefined {
  if (terms.kind(term) !== "literal") return (terms.operator(term).definition as RoleDefinition).builds;
  return datatypeOf(terms.sort(term))?.byName.get(terms.value(term) as string);
}

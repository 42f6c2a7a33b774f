import type { Signature, SymbolReader, TermForm } from "@modulo-smt/plugin-api";
import {
  Bool,
  coreOperators,
  type Operator,
  quoteSymbol,
  type Rank,
  type Sort,
  SortError,
  type Term,
} from "@modulo-smt/terms";
import { abridge } from "./errors.js";
import { beyondLimit } from "./limits.js";
import type { Macro } from "./macros.js";

export const NO_TERM = -1;

/** One thing that a symbol stands for. One of `term`, `operator`, `macro`, `reader` and `form` is set, or none if it is unreadable. */
export class Meaning {
  term: Term = NO_TERM;
  operator: Operator | undefined = undefined;
  macro: Macro | undefined = undefined;
  reader: SymbolReader | undefined = undefined;
  form: TermForm | undefined = undefined;
  /** Why a use of it is not understood in full. */
  unsupported: string | undefined = undefined;
  /** The next older meaning of the same symbol. */
  older: Meaning | undefined = undefined;
  /** Whether to apply the operator unchecked. A failure is slow, so after one its arguments are checked first. */
  usuallyFits = true;
  /** Whether the script declared it, rather than a signature. */
  declared = false;

  get rank(): Rank | undefined {
    return this.macro ?? this.operator?.rank;
  }
}

/** A sort, or a family of sorts. */
export interface SortMeaning {
  readonly arity: number;
  make(parameters: readonly Sort[]): Sort;
}

/** Sorts and symbols share one log. No name can contain a bar, so this prefix marks the sorts in it. */
const SORT_MARK = "|";

/** The key of `(_ name index)` for a symbol as index. */
export function indexedName(name: string, index: string): string {
  return `${name}|${index}`;
}

/** The sorts and symbols in scope. */
export class SymbolTable {
  readonly sorts = new Map<string, SortMeaning>();
  readonly symbols = new Map<string, Meaning>();
  /** What `get-model` lists, oldest first. */
  readonly unknowns: Operator[] = [];
  /** The declared names, oldest first. */
  private readonly log: string[] = [];
  private readonly builtInSorts = new Map<string, SortMeaning>();
  private readonly limit: number;

  constructor(signatures: readonly Signature[], limit: number) {
    this.limit = limit;
    this.addBuiltIn("implies").operator = coreOperators["=>"];
    for (const operator of Object.values(coreOperators)) this.addBuiltIn(operator.name).operator = operator;
    for (const { operators = [], termForms = {} } of signatures) {
      for (const operator of operators) this.addBuiltIn(operator.name).operator = operator;
      for (const name in termForms) this.addBuiltIn(name).form = termForms[name];
    }
    for (const sort of [Bool, ...signatures.flatMap((signature) => signature.sorts ?? [])]) {
      this.builtInSorts.set(sort.name, { arity: 0, make: () => sort });
    }
  }

  /** A mark for {@link SymbolTable.truncate}. */
  get size(): number {
    return this.log.length;
  }

  addBuiltIn(name: string): Meaning {
    const meaning = new Meaning();
    meaning.older = this.symbols.get(name);
    this.symbols.set(name, meaning);
    return meaning;
  }

  /** A declared sort hides a theory's, as a logic without that theory leaves its names free. */
  sort(name: string): SortMeaning | undefined {
    return this.sorts.get(name) ?? this.builtInSorts.get(name);
  }

  declareSort(name: string, meaning: SortMeaning): void {
    if (name === Bool.name || this.sorts.has(name)) {
      throw new SortError(`the sort ${abridge(quoteSymbol(name))} is already declared`);
    }
    this.record(SORT_MARK + name);
    this.sorts.set(name, meaning);
  }

  declare(name: string, meaning: Meaning): void {
    const older = this.symbols.get(name);
    if (older !== undefined && clashes(name, meaning, older)) {
      throw new SortError(`${abridge(quoteSymbol(name))} is already declared`);
    }
    this.record(name);
    meaning.declared = true;
    meaning.older = older;
    this.symbols.set(name, meaning);
  }

  /** Takes back the declarations made since the table had this size. */
  truncate(size: number): void {
    const { log, symbols, unknowns } = this;
    while (log.length > size) {
      const name = log.pop() as string;
      if (name.startsWith(SORT_MARK)) {
        this.sorts.delete(name.slice(1));
        continue;
      }
      const { older, operator } = symbols.get(name) as Meaning;
      if (operator !== undefined && operator === unknowns.at(-1)) unknowns.pop();
      if (older === undefined) symbols.delete(name);
      else symbols.set(name, older);
    }
  }

  private record(name: string): void {
    if (this.log.length >= this.limit) throw beyondLimit("declarations", this.limit);
    this.log.push(name);
  }
}

/** As in Z3, a name may be declared again for other argument sorts. */
function clashes(name: string, meaning: Meaning, newest: Meaning): boolean {
  if (name === "true" || name === "false" || Object.hasOwn(coreOperators, name)) return true;
  if (meaning.reader !== undefined) return false;
  const domain = meaning.rank?.domain ?? [];
  for (let other: Meaning | undefined = newest; other?.declared; other = other.older) {
    if (other.reader !== undefined) continue;
    const otherDomain = other.rank?.domain ?? [];
    if (domain.length === otherDomain.length && domain.every((sort, index) => sort.is(otherDomain[index]))) {
      return true;
    }
  }
  return false;
}

import type { Identifier, LiteralToken, Signature } from "@modulo-smt/plugin-api";
import {
  Bool,
  declareOperator,
  type Operator,
  quoteSymbol,
  type Rank,
  type Sort,
  SortError,
  type Term,
  type TermStore,
  UNINTERPRETED,
} from "@modulo-smt/terms";
import { abridge, isError, UnsupportedError } from "./errors.js";
import type { Expander } from "./macros.js";
import { indexedName, type Meaning, NO_TERM, type SymbolTable } from "./symbols.js";
import { isKnownPlainly, whyUnsupportedSymbol } from "./vocabulary.js";

/** Finds what a symbol or literal means for given arguments, and builds that term as written. */
export class TermBuilder {
  logic: string | undefined = undefined;
  /** Set when a term has been built that only approximates what the script wrote. */
  unsupported: string | undefined = undefined;
  /** The parameters of the function whose body is being read. */
  parameters: readonly Term[] = [];
  private readonly terms: TermStore;
  private readonly table: SymbolTable;
  private readonly expander: Expander;
  private readonly signatures: readonly Signature[];
  private readonly numbers = new Map<string, Term>();
  /** The first complaint of a reader about the arguments of the current application. */
  private complaint: Error | undefined = undefined;
  private placeholders = 0;

  constructor(terms: TermStore, table: SymbolTable, expander: Expander, signatures: readonly Signature[]) {
    this.terms = terms;
    this.table = table;
    this.expander = expander;
    this.signatures = signatures;
  }

  /** The store has been cut back, or the logic has changed. */
  forget(): void {
    if (this.numbers.size > 0) this.numbers.clear();
  }

  number(form: "numeral" | "decimal", text: string): Term {
    let term = this.numbers.get(text);
    if (term === undefined) {
      term = this.literal({ form, text });
      this.numbers.set(text, term);
    }
    return term;
  }

  literal(token: LiteralToken): Term {
    for (const signature of this.signatures) {
      const term = signature.readLiteral?.(this.terms, token, this.logic);
      if (term !== undefined) return term;
    }
    throw new UnsupportedError(`${token.form} literals are not supported`);
  }

  /** An unconstrained formula in place of one that cannot be read. It varies with the parameters in scope. */
  placeholder(reason: string): Term {
    const { parameters } = this;
    this.unsupported ??= reason;
    const name = `unsupported!${this.placeholders++}`;
    return this.terms.make(declareOperator(name, this.sortsOf(parameters), Bool, "placeholder"), parameters);
  }

  /** Whether an operator takes these arguments as they are. */
  fits(operator: Operator, args: readonly Term[]): boolean {
    const { type } = operator.definition;
    return typeof type === "function" ? type(this.sortsOf(args)) !== undefined : this.fitsRank(type, args);
  }

  /** The term as one of this sort, if it is or converts to one. */
  convert(term: Term, sort: Sort): Term | undefined {
    if (this.terms.sort(term).is(sort)) return term;
    for (const signature of this.signatures) {
      const converted = signature.coerce?.(this.terms, term, sort);
      if (converted !== undefined) return converted;
    }
    return undefined;
  }

  applyOperator(operator: Operator, args: readonly Term[]): Term {
    if (this.fits(operator, args)) return this.terms.make(operator, args);
    for (const converted of this.conversions(args, operator.rank ? [operator.rank] : [])) {
      if (this.fits(operator, converted)) return this.terms.make(operator, converted);
    }
    return this.terms.make(operator, args);
  }

  /** Applies an identifier. Exact fits come before those that need a conversion. */
  apply(identifier: Identifier, args: readonly Term[]): Term {
    const { name, indices } = identifier;
    const key = indices.length === 0 ? name : indices.length === 1 ? indexedName(name, `${indices[0]}`) : "|";
    const newest = this.table.symbols.get(key);
    this.complaint = undefined;
    const exact = this.attempt(identifier, newest, args);
    if (exact !== undefined) return exact;
    const ranks: Rank[] = [];
    for (let meaning = newest; meaning; meaning = meaning.older) if (meaning.rank) ranks.push(meaning.rank);
    for (const converted of this.conversions(args, ranks)) {
      const term = this.attempt(identifier, newest, converted);
      if (term !== undefined) return term;
    }
    const value = newest === undefined && args.length === 0 ? this.undeclaredValue(identifier) : undefined;
    if (value === undefined) throw this.failure(identifier, newest, args);
    return value;
  }

  private attempt(
    identifier: Identifier,
    newest: Meaning | undefined,
    args: readonly Term[],
  ): Term | undefined {
    const { annotation } = identifier;
    try {
      for (let meaning = newest; meaning !== undefined; meaning = meaning.older) {
        const term = this.use(meaning, identifier, args);
        if (term === undefined || (annotation && !this.terms.sort(term).is(annotation))) continue;
        this.unsupported ??= meaning.unsupported;
        return term;
      }
      for (const signature of this.signatures) {
        const term = signature.readTerm?.(this.terms, identifier, args);
        if (term !== undefined && (!annotation || this.terms.sort(term).is(annotation))) return term;
      }
    } catch (error) {
      if (!isError(error, "SortError")) throw error;
      this.complaint ??= error;
    }
    return undefined;
  }

  private use(meaning: Meaning, identifier: Identifier, args: readonly Term[]): Term | undefined {
    const { term, operator, macro, reader, unsupported } = meaning;
    if (term !== NO_TERM) return args.length === 0 ? term : undefined;
    if (operator) return this.fits(operator, args) ? this.terms.make(operator, args) : undefined;
    if (macro) return this.fitsRank(macro, args) ? this.expander.expand(macro, args) : undefined;
    if (unsupported !== undefined) throw new UnsupportedError(unsupported);
    return reader?.(this.terms, identifier, args);
  }

  /** Argument lists to try when the given one does not fit: to each rank, to one sort, or one argument alone. */
  private *conversions(args: readonly Term[], ranks: readonly Rank[]): Generator<readonly Term[]> {
    for (const { domain } of ranks) {
      if (domain.length === args.length)
        yield args.map((term, index) => this.convert(term, domain[index]) ?? term);
    }
    const targets = this.signatures.flatMap(({ coerce, sorts = [] }) => (coerce ? sorts : []));
    for (const sort of targets) {
      const all = args.map((term) => this.convert(term, sort) ?? term);
      const changed = all.flatMap((term, index) => (term === args[index] ? [] : [index]));
      if (changed.length > 0) yield all;
      if (changed.length < 2 || changed.length > 6) continue;
      for (let subset = 1; subset < (1 << changed.length) - 1; subset++) {
        const some = [...args];
        for (const [bit, index] of changed.entries()) if ((subset >> bit) & 1) some[index] = all[index];
        yield some;
      }
    }
  }

  /** Values that look like symbols: Z3's negative numbers, and the abstract values that models print. */
  private undeclaredValue({ name, indices, annotation }: Identifier): Term | undefined {
    if (indices.length > 0) return undefined;
    if (annotation === undefined) {
      if (!/^-\d{1,9999}(?:\.\d{1,9999})?$/.test(name)) return undefined;
      const magnitude = this.number(name.includes(".") ? "decimal" : "numeral", name.slice(1));
      return this.apply({ name: "-", indices, annotation }, [magnitude]);
    }
    const index = /^@.*_(\d{1,9})$/s.exec(name)?.[1];
    if (index === undefined || annotation.theory?.name !== UNINTERPRETED.name) return undefined;
    const value = annotation.valueAt(Number(index));
    return String(value) === name ? this.terms.literal(annotation, value) : undefined;
  }

  private failure(
    { name, indices, annotation }: Identifier,
    newest: Meaning | undefined,
    args: readonly Term[],
  ): Error {
    if (this.complaint !== undefined) return this.complaint;
    const symbol = abridge(indices.length === 0 ? quoteSymbol(name) : `(_ ${name} ${indices.join(" ")})`);
    if (newest === undefined) {
      const reason = whyUnsupportedSymbol(name);
      const isPlain = indices.length === 0 && annotation === undefined;
      if (reason && (!isPlain || isKnownPlainly(name, args.length))) return new UnsupportedError(reason);
      return new SortError(`unknown ${args.length === 0 ? "constant" : "function"} ${symbol}`);
    }
    const given = abridge(this.sortsOf(args.slice(0, 50)).join(" "), 200);
    const wanted = newest.term === NO_TERM ? newest.rank?.domain : [];
    const takes = wanted === undefined ? "" : `; it takes (${abridge(wanted.join(" "), 200)})`;
    if (annotation)
      return new SortError(`${symbol} does not have the sort ${annotation} for arguments (${given})`);
    if (args.length === 0) return new SortError(`${symbol} needs arguments or a sort annotation${takes}`);
    return new SortError(`${symbol} cannot be applied to arguments of sorts (${given})${takes}`);
  }

  private fitsRank({ domain }: Rank, args: readonly Term[]): boolean {
    if (domain.length !== args.length) return false;
    for (let index = 0; index < args.length; index++)
      if (!domain[index].is(this.terms.sort(args[index]))) return false;
    return true;
  }

  private sortsOf(args: readonly Term[]): Sort[] {
    const sorts: Sort[] = [];
    for (let index = 0; index < args.length; index++) sorts.push(this.terms.sort(args[index]));
    return sorts;
  }
}

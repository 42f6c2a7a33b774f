import type { Operator, Sort, Term, TermStore } from "@modulo-smt/terms";

/** An SMT-LIB identifier at the place where it is used. */
export interface Identifier {
  /** The symbol. */
  readonly name: string;
  /** The indices of `(_ name ...)`: numerals, or symbols as in `(_ is cons)`. */
  readonly indices: readonly (bigint | string)[];
  /** The sort of `(as name Sort)`. */
  readonly annotation: Sort | undefined;
}

/** An SMT-LIB literal. */
export interface LiteralToken {
  /** Its lexical form. */
  readonly form: "numeral" | "decimal" | "binary" | "hexadecimal" | "string";
  /** Its digits, without `#b` or `#x`, or the characters of a string. */
  readonly text: string;
}

/** An S-expression of a script. */
export interface Syntax {
  /** What it is. */
  readonly form: LiteralToken["form"] | "symbol" | "keyword" | "list";
  /** A symbol without bars, a keyword with its colon, or the text of a literal. Empty for a list. */
  readonly text: string;
  /** The members of a list. */
  readonly items: readonly Syntax[];
  /** Where it starts, for error messages. */
  readonly offset: number;
}

/** Builds a use of a symbol as written, or gives `undefined` if the arguments or annotation do not fit. */
export type SymbolReader = (
  terms: TermStore,
  identifier: Identifier,
  args: readonly Term[],
) => Term | undefined;

/** What an exported script must say before it can use a sort. */
export interface SortDeclaration {
  /** The command. Sorts that are declared together give the same text. */
  readonly command: string;
  /** The sorts that the command mentions but does not declare. */
  readonly needs: readonly Sort[];
  /** The symbols that it declares, which other names must avoid. */
  readonly symbols: readonly string[];
}

/** A cursor in an SMT-LIB script. A method that does not find what it expects throws. */
export interface ScriptReader {
  /** The store of terms as written. Build in it with `make`. */
  readonly terms: TermStore;
  /** Whether the next token is a closing parenthesis. */
  atClose(): boolean;
  /** Reads an opening parenthesis. */
  open(): void;
  /** Reads a closing parenthesis. */
  close(): void;
  /** Reads any one S-expression. */
  readSyntax(): Syntax;
  /** The sort that an S-expression spells, now or in a later command. `parameters` hide sorts of their names. */
  sortOf(syntax: Syntax, parameters?: ReadonlyMap<string, Sort>): Sort;
  /** Applies an operator as written, converting arguments where a signature's `coerce` allows it. */
  apply(operator: Operator, args: readonly Term[]): Term;
  /** Stops with an error at this S-expression, or else at the next token. */
  fail(message: string, at?: Syntax): never;
}

/** What a command may do. If it throws, its declarations are taken back and its `onPop` steps run. */
export interface CommandContext extends ScriptReader {
  /** Reads a term, converted to `sort` if one is given. */
  readTerm(sort?: Sort): Term;
  /** Reads a term, and keeps its spelling for a later reply. */
  readQuotedTerm(): {
    /** The term. */
    term: Term;
    /** Its tokens as written, on one line. */
    text: string;
  };
  /** Declares a sort, or with a positive `arity` a family of sorts. It lasts as long as any declaration. */
  declareSort(name: string, arity: number, make: (parameters: readonly Sort[]) => Sort): void;
  /**
   * Declares a symbol, or with `["is", "cons"]` the identifier `(_ is cons)`. Symbols may share a name if
   * their argument sorts differ or one has a reader; the newest that fits is used. Models do not list it.
   */
  declareSymbol(name: string | readonly [string, string], meaning: Operator | SymbolReader): void;
  /** Runs `undo` when the assertions of the current scope are dropped, by `pop` or by a reset. */
  onPop(undo: () => void): void;
  /** Sets the command's reply, in place of `success`. */
  respond(text: string): void;
}

/** Reads the arguments of a command, up to but not including its closing parenthesis, and carries it out. */
export type Command = (context: CommandContext) => void;

/**
 * Reads a term with its own syntax, such as `match`, from after its first word up to but not including its
 * closing parenthesis. To read a subterm it yields the names to bind there, if any, and receives the term;
 * so terms may nest to any depth.
 */
export type TermForm = (reader: ScriptReader) => Generator<ReadonlyMap<string, Term> | undefined, Term, Term>;

import { LimitError } from "@modulo-smt/terms";

/** Sizes beyond which a command is refused. The number of terms is the solver's `maxTerms`. */
export interface ScriptLimits {
  /** Characters in one command that arrives in pieces. By default 256 Mi. */
  readonly commandLength: number;
  /** The depth of a term, and the parts of a sort or other S-expression. By default five million. */
  readonly nesting: number;
  /** Symbols and sorts declared at once. By default five million. */
  readonly declarations: number;
  /** Subterms rebuilt to expand the defined functions of one command. By default two million. */
  readonly expansion: number;
}

export const DEFAULT_LIMITS: ScriptLimits = {
  commandLength: 0x10000000,
  nesting: 5_000_000,
  declarations: 5_000_000,
  expansion: 2_000_000,
};

/** So many refused commands with no check between them end the script, as the rest would go the same way. */
export const MAX_REFUSALS = 10;
export const MAX_SCOPES = 1_000_000;
export const MAX_SORT_DEPTH = 100;
/** Of a sort's key, which doubles with each definition that uses an earlier sort twice. */
export const MAX_SORT_KEY = 100_000;
export const MAX_DIGITS = 1_000_000;

export function beyondLimit(what: string, limit: number): LimitError {
  return new LimitError(`over the limit of ${limit} ${what}`);
}

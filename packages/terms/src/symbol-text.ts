const SIMPLE = /^[A-Za-z~!@$%^&*_+=<>.?/-][\w~!@$%^&*+=<>.?/-]*$/;
const RESERVED =
  /^(?:[!_]|as|let|exists|forall|match|par|BINARY|DECIMAL|HEXADECIMAL|NUMERAL|STRING|assert|echo|exit|pop|push|reset(?:-assertions)?|check-sat(?:-assuming)?|(?:declare|define|get|set)-[a-z-]+)$/;

/** Spells a name as an SMT-LIB symbol, between bars when it needs them. */
export function quoteSymbol(name: string): string {
  return SIMPLE.test(name) && !RESERVED.test(name) ? name : `|${name}|`;
}

/** Spells a name with its indices, such as `(_ BitVec 8)`. */
export function spellIndexed(name: string, indices: readonly (number | bigint)[]): string {
  return indices.length === 0 ? quoteSymbol(name) : `(_ ${quoteSymbol(name)} ${indices.join(" ")})`;
}

import type { Signature, Syntax } from "@modulo-smt/plugin-api";
import { quoteSymbol, type Sort } from "@modulo-smt/terms";
import { abridge, located, ScriptError, UnsupportedError } from "./errors.js";
import { beyondLimit, MAX_DIGITS, MAX_SORT_DEPTH, MAX_SORT_KEY } from "./limits.js";
import type { SymbolTable } from "./symbols.js";
import { whyUnsupportedSort } from "./vocabulary.js";

/** The name and indices of `name` or `(_ name index ...)`. */
export function identifierOf(syntax: Syntax): { name: string; indices: (bigint | string)[] } {
  if (syntax.form === "symbol") return { name: syntax.text, indices: [] };
  const [, name, ...indices] = syntax.items;
  if (!isIndexed(syntax) || name?.form !== "symbol" || indices.length === 0) {
    throw new ScriptError("expected a symbol or (_ symbol index ...)", syntax.offset);
  }
  return { name: name.text, indices: indices.map(indexOf) };
}

function isIndexed({ items }: Syntax): boolean {
  return items.length > 0 && items[0].form === "symbol" && items[0].text === "_";
}

function indexOf({ form, text, offset, items }: Syntax): bigint | string {
  if (form === "symbol") return text;
  // Z3 prints a tester's index with its rank, as in (_ is (cons (Int List) List)).
  if (form === "list" && items[0]?.form === "symbol") return items[0].text;
  if (text.length > MAX_DIGITS) throw beyondLimit("digits in a literal", MAX_DIGITS);
  if (form === "numeral") return BigInt(text);
  if (form === "hexadecimal") return BigInt(`0x${text}`);
  throw new ScriptError("an index is a numeral or a symbol", offset);
}

/** Finds the sorts that S-expressions spell. Its recursion is cut off at {@link MAX_SORT_DEPTH}. */
export class SortReader {
  private readonly table: SymbolTable;
  private readonly signatures: readonly Signature[];
  private depth = 0;

  constructor(table: SymbolTable, signatures: readonly Signature[]) {
    this.table = table;
    this.signatures = signatures;
  }

  sortOf(syntax: Syntax, bound?: ReadonlyMap<string, Sort>): Sort {
    if (this.depth >= MAX_SORT_DEPTH) throw beyondLimit("nested sorts", MAX_SORT_DEPTH);
    this.depth++;
    try {
      const sort = this.resolve(syntax, bound);
      if (sort.key.length > MAX_SORT_KEY) throw beyondLimit("characters in an expanded sort", MAX_SORT_KEY);
      return sort;
    } catch (error) {
      throw located(error, syntax.offset);
    } finally {
      this.depth--;
    }
  }

  private resolve(syntax: Syntax, bound: ReadonlyMap<string, Sort> | undefined): Sort {
    const { form, items, offset } = syntax;
    const isApplied = form === "list" && !isIndexed(syntax);
    if (isApplied ? items.length < 2 : form !== "list" && form !== "symbol") {
      throw new ScriptError("expected a sort", offset);
    }
    const { name, indices } = identifierOf(isApplied ? items[0] : syntax);
    const parameter = form === "symbol" ? bound?.get(name) : undefined;
    if (parameter !== undefined) return parameter;
    const parameters = isApplied ? items.slice(1).map((item) => this.sortOf(item, bound)) : [];
    const meaning = indices.length === 0 ? this.table.sort(name) : undefined;
    if (meaning?.arity === parameters.length) return meaning.make(parameters);
    const spelled = abridge(quoteSymbol(name));
    if (meaning !== undefined) {
      throw new ScriptError(
        `the sort ${spelled} takes ${meaning.arity} parameters, not ${parameters.length}`,
        offset,
      );
    }
    for (const signature of this.signatures) {
      const sort = signature.readSort?.({ name, indices, annotation: undefined }, parameters);
      if (sort !== undefined) return sort;
    }
    if (this.table.sort(name)) throw new ScriptError(`the sort ${spelled} takes no indices`, offset);
    const reason = whyUnsupportedSort(name);
    throw reason ? new UnsupportedError(reason) : new ScriptError(`unknown sort ${spelled}`, offset);
  }
}

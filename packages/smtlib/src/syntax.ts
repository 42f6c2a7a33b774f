import type { Syntax } from "@modulo-smt/plugin-api";
import { Lexer } from "./lexer.js";
import { beyondLimit } from "./limits.js";

const NO_ITEMS: readonly Syntax[] = [];

/** Reads one S-expression of at most `limit` parts as a tree. Terms never take this form. */
export function readSyntax(lexer: Lexer, limit: number): Syntax {
  const open: Syntax[] = [];
  for (let count = 0; count < limit; count++) {
    const { token, value, start } = lexer;
    if (token === "end" || token === "invalid" || (token === ")" && open.length === 0)) {
      throw lexer.unexpected(open.length === 0 ? "an S-expression" : ")");
    }
    lexer.advance();
    if (token === "(") {
      open.push({ form: "list", text: "", items: [], offset: start });
      continue;
    }
    const done =
      token === ")" ? (open.pop() as Syntax) : { form: token, text: value, items: NO_ITEMS, offset: start };
    if (open.length === 0) return done;
    (open[open.length - 1].items as Syntax[]).push(done);
  }
  throw beyondLimit("parts in an S-expression", limit);
}

/** Passes one S-expression. */
export function skipSyntax(lexer: Lexer): void {
  const { depth } = lexer;
  do {
    const { token } = lexer;
    if (token === "end" || token === "invalid" || (token === ")" && lexer.depth === depth)) {
      throw lexer.unexpected(lexer.depth === depth ? "an S-expression" : ")");
    }
    lexer.advance();
  } while (lexer.depth > depth);
}

/** The same tokens on one line, without comments. */
export function tidy(text: string): string {
  const lexer = new Lexer();
  const parts: string[] = [];
  let spaced = false;
  for (lexer.load(text); lexer.token !== "end"; lexer.advance()) {
    if (spaced && lexer.token !== ")") parts.push(" ");
    parts.push(lexer.spelling());
    spaced = lexer.token !== "(";
  }
  return parts.join("");
}

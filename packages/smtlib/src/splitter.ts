import { BAR, CLOSE, LINE_FEED, OPEN, QUOTE, RETURN, SEMICOLON } from "./lexer.js";

const PLAIN = 0;

/** Joins text that arrives in arbitrary pieces into runs of whole commands. It scans each character once. */
export class Splitter {
  private pending = "";
  private depth = 0;
  /** The character that opened the string, quoted symbol or comment that the scan is in. */
  private inside = PLAIN;

  /** The length of the text that is held back. */
  get length(): number {
    return this.pending.length;
  }

  /** Adds a piece, and gives the commands that it completes. */
  add(piece: string): string {
    let { depth, inside } = this;
    let boundary = 0;
    for (let position = 0; position < piece.length; position++) {
      const code = piece.charCodeAt(position);
      if (inside !== PLAIN) {
        if (inside === SEMICOLON ? code === LINE_FEED || code === RETURN : code === inside) inside = PLAIN;
      } else if (code === OPEN) depth++;
      else if (code === CLOSE) {
        if (depth > 0) depth--;
        if (depth === 0) boundary = position + 1;
      } else if (code === BAR || code === QUOTE || code === SEMICOLON) inside = code;
      if (code === LINE_FEED && depth === 0 && inside === PLAIN) boundary = position + 1;
    }
    this.depth = depth;
    this.inside = inside;
    const complete = boundary === 0 ? "" : this.drain() + piece.slice(0, boundary);
    this.pending += piece.slice(boundary);
    return complete;
  }

  /** Gives the text that is held back. */
  drain(): string {
    const { pending } = this;
    this.pending = "";
    return pending;
  }
}

/** A malformed command. `offset` is the place of the fault in the text that is being read. */
export class ScriptError extends Error {
  override readonly name = "ScriptError";
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

/** Input that may well be right, but that no signature can read. Skipping it rules out `sat`. */
export class UnsupportedError extends Error {
  override readonly name = "UnsupportedError";
}

/** Tells errors apart by name, as a plugin may bring its own copy of their classes. */
export function isError(error: unknown, name: "SortError" | "LimitError"): error is Error {
  return error instanceof Error && error.name === name;
}

/** Gives a sort error, which knows nothing of text, its place. */
export function located(error: unknown, offset: number): unknown {
  return isError(error, "SortError") ? new ScriptError(error.message, offset) : error;
}

/** Keeps a quotation in a message short. */
export function abridge(text: string, length = 60): string {
  return text.length > length ? `${text.slice(0, length)}...` : text;
}

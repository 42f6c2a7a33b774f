/** An operator was applied to arguments of the wrong number or sort, or a value does not fit its sort. */
export class SortError extends TypeError {
  /** Identifies the error across copies of this package, where `instanceof` cannot. */
  override readonly name = "SortError";
}

/** The input is larger than a stated limit. Whatever threw this is still usable. */
export class LimitError extends RangeError {
  /** Identifies the error across copies of this package, where `instanceof` cannot. */
  override readonly name = "LimitError";
}

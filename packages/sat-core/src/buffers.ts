/** A copy of `array` with room for `length` elements. */
export function grown<T extends Int8Array | Int32Array | Float64Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** Variables that fit before the first growth; enough for most small queries. */
export const INITIAL_VARIABLES = 64;

/** A stack of int32 that keeps its storage when emptied, which a JavaScript array does not. */
export class IntStack {
  /** V8 keeps typed arrays of up to 64 bytes on its heap, where they are far cheaper to create. */
  items: Int32Array = new Int32Array(16);
  size = 0;

  push(item: number): void {
    if (this.size === this.items.length) this.items = grown(this.items, 4 * this.size);
    this.items[this.size++] = item;
  }

  /** Makes room for this many items, which a hot loop may then write directly. */
  reserve(length: number): void {
    if (length > this.items.length) this.items = grown(this.items, 2 * length);
  }

  pop(): number {
    return this.items[--this.size];
  }

  toArray(): number[] {
    return Array.from(this.items.subarray(0, this.size));
  }
}

/** The absent node, atom or list entry. */
export const NONE = -1;

/** `array` if it has room for `length` elements, and otherwise a larger copy. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length * (length < 0x10000 ? 4 : 2), 256));
  larger.set(array);
  return larger;
}

/** A stack of int32. Lowering `size` cuts it back and keeps the storage. */
export class Stack {
  /** Starts within the 64 bytes that V8 allocates cheaply. */
  items: Int32Array = new Int32Array(16);
  size = 0;

  push(item: number): void {
    if (this.size === this.items.length) this.items = withRoom(this.items, this.size + 1);
    this.items[this.size++] = item;
  }

  pop(): number {
    return this.items[--this.size];
  }
}

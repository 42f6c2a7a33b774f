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

  push2(first: number, second: number): void {
    const { size } = this;
    if (size + 2 > this.items.length) this.items = withRoom(this.items, size + 2);
    const { items } = this;
    items[size] = first;
    items[size + 1] = second;
    this.size = size + 2;
  }

  push3(first: number, second: number, third: number): void {
    const { size } = this;
    if (size + 3 > this.items.length) this.items = withRoom(this.items, size + 3);
    const { items } = this;
    items[size] = first;
    items[size + 1] = second;
    items[size + 2] = third;
    this.size = size + 3;
  }

  pop(): number {
    return this.items[--this.size];
  }
}

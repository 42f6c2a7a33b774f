import type { ValueKey } from "@modulo-smt/terms";

const BITS = 4;
const MASK = (1 << BITS) - 1;

/** A leaf holds items, and any other node holds nodes. */
type TrieNode = readonly unknown[];

/**
 * An immutable map whose versions share their structure, so that `set` and `get` take logarithmic time.
 * All versions of one map number their keys in one table, and each version is a trie over those numbers.
 */
export class PersistentMap<Item> {
  private readonly slots: Map<ValueKey, number>;
  private readonly root: TrieNode;
  /** How far to shift a slot to find its branch of the root. */
  private readonly shift: number;

  constructor(slots = new Map<ValueKey, number>(), root: TrieNode = [], shift = 0) {
    this.slots = slots;
    this.root = root;
    this.shift = shift;
  }

  get(key: ValueKey): Item | undefined {
    const slot = this.slots.get(key);
    if (slot === undefined || slot >> this.shift > MASK) return undefined;
    let node: unknown = this.root;
    for (let shift = this.shift; shift >= 0 && node !== undefined; shift -= BITS) {
      node = (node as TrieNode)[(slot >> shift) & MASK];
    }
    return node as Item | undefined;
  }

  set(key: ValueKey, item: Item): PersistentMap<Item> {
    const slot = this.slots.get(key) ?? this.slots.size;
    this.slots.set(key, slot);
    let { root, shift } = this;
    for (; slot >> shift > MASK; shift += BITS) root = [root];
    return new PersistentMap(this.slots, withItem(root, shift, slot, item), shift);
  }

  items(): Item[] {
    return this.root.flat(this.shift / BITS) as Item[];
  }
}

function withItem(node: TrieNode, shift: number, slot: number, item: unknown): TrieNode {
  const copy = node.slice();
  const branch = (slot >> shift) & MASK;
  copy[branch] = shift === 0 ? item : withItem((node[branch] ?? []) as TrieNode, shift - BITS, slot, item);
  return copy;
}

import type { Weight } from "./weights.js";

/** A binary heap of nodes, least key first. A node may be in it more than once. */
export class NodeHeap {
  size = 0;
  private readonly nodes: number[] = [];
  private readonly keys: Weight[] = [];

  get leastKey(): Weight {
    return this.keys[0];
  }

  push(node: number, key: Weight): void {
    const { nodes, keys } = this;
    let hole = this.size++;
    for (let parent = (hole - 1) >> 1; hole > 0 && key < keys[parent]; parent = (hole - 1) >> 1) {
      nodes[hole] = nodes[parent];
      keys[hole] = keys[parent];
      hole = parent;
    }
    nodes[hole] = node;
    keys[hole] = key;
  }

  pop(): number {
    const { nodes, keys } = this;
    const least = nodes[0];
    const size = --this.size;
    const key = keys[size];
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (key < keys[child]) break;
      nodes[hole] = nodes[child];
      keys[hole] = keys[child];
      hole = child;
    }
    nodes[hole] = nodes[size];
    keys[hole] = key;
    return least;
  }
}

import type { Trail } from "./trail.js";

/** A variable that gets its old value back when the search backtracks. */
export class BacktrackableValue<Value> {
  private readonly trail: Trail;
  private current: Value;

  /** Makes the variable, with its value for level 0. */
  constructor(trail: Trail, initial: Value) {
    this.trail = trail;
    this.current = initial;
  }

  /** The current value. */
  get(): Value {
    return this.current;
  }

  /** Sets the value for the rest of this level. */
  set(value: Value): void {
    const previous = this.current;
    this.current = value;
    this.trail.onBacktrack(() => {
      this.current = previous;
    });
  }
}

/** A list that loses its newest items when the search backtracks. */
export class BacktrackableList<Item> {
  private readonly trail: Trail;
  private readonly list: Item[] = [];
  private readonly undo = (): void => {
    this.list.pop();
  };

  /** Makes an empty list. */
  constructor(trail: Trail) {
    this.trail = trail;
  }

  /** The current items, oldest first. */
  get items(): readonly Item[] {
    return this.list;
  }

  /** Appends an item for the rest of this level. */
  push(item: Item): void {
    this.list.push(item);
    this.trail.onBacktrack(this.undo);
  }
}

/** A map that gets its old entries back when the search backtracks. */
export class BacktrackableMap<Key, Value> {
  private readonly trail: Trail;
  private readonly map = new Map<Key, Value>();

  /** Makes an empty map. */
  constructor(trail: Trail) {
    this.trail = trail;
  }

  /** The current entries. */
  get entries(): ReadonlyMap<Key, Value> {
    return this.map;
  }

  /** The current value for a key. */
  get(key: Key): Value | undefined {
    return this.map.get(key);
  }

  /** Sets an entry for the rest of this level. */
  set(key: Key, value: Value): void {
    const { map } = this;
    const previous = map.get(key) as Value;
    this.trail.onBacktrack(map.has(key) ? () => map.set(key, previous) : () => map.delete(key));
    map.set(key, value);
  }
}

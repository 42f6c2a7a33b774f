import { LimitError, type Sort } from "@modulo-smt/terms";
import { type Constructor, type Datatype, datatypeOf } from "./datatype.js";
import { digest } from "./digest.js";

/** A value that shares its parts can be exponentially large as a tree, so a longer key is a digest. */
const LONGEST_KEY = 120;
const LONGEST_TEXT = 100_000_000;

/** Holds a value's {@link Parts}, out of the sight of users and the same in every copy of this package. */
const PARTS = /* @__PURE__ */ Symbol.for("modulo-smt.datatype");

export interface Parts {
  /** The position of the constructor. */
  readonly position: number;
  readonly args: readonly unknown[];
  readonly key: string;
}

/** The value that a constructor builds. */
export function construct(variant: Constructor, args: readonly unknown[]): unknown {
  const { datatype, name, position, fields } = variant;
  if (datatype.style === "enumeration") return name;
  let key = String(position);
  const properties: [string, unknown][] = datatype.style === "union" ? [["kind", name]] : [];
  for (const [index, field] of fields.entries()) {
    const part = String(field.sort.keyOf(args[index]));
    key += ` ${part.length}:${part}`;
    properties.push([field.name, args[index]]);
  }
  const parts: Parts = { position, args: [...args], key: key.length > LONGEST_KEY ? digest(key) : key };
  return Object.freeze(Object.defineProperty(Object.fromEntries(properties), PARTS, { value: parts }));
}

export function partsOf(datatype: Datatype, value: unknown): Parts {
  if (datatype.style !== "enumeration") return (value as Record<symbol, Parts>)[PARTS];
  return {
    position: (datatype.byName.get(value as string) as Constructor).position,
    args: [],
    key: value as string,
  };
}

export function printValue(root: Sort, rootValue: unknown): string {
  const pieces: string[] = [];
  const pending: ([Sort, unknown] | string)[] = [[root, rootValue]];
  let length = 0;
  const write = (piece: string): void => {
    length += piece.length + 8;
    if (length > LONGEST_TEXT) throw new LimitError(`A value of sort ${root} is too large to print`);
    pieces.push(piece);
  };
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") {
      write(next);
      continue;
    }
    const [sort, value] = next;
    const datatype = datatypeOf(sort);
    if (datatype === undefined) {
      write(sort.print(value));
      continue;
    }
    const { position, args } = partsOf(datatype, value);
    const { operator, fields } = datatype.constructors[position];
    write(args.length === 0 ? String(operator) : `(${operator}`);
    if (args.length > 0) pending.push(")");
    for (let index = args.length - 1; index >= 0; index--)
      pending.push([fields[index].sort, args[index]], " ");
  }
  return pieces.join("");
}

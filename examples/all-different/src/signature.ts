import type { Signature } from "@modulo-smt/plugin-api";
import { Bool, type BoolExpression, type Formula, Operator, SortError, type Theory } from "@modulo-smt/terms";

const theory: Theory = { name: "all-different", package: "modulo-example-all-different" };

/** Cuts a table that is listed row by row into its rows. */
export function rowsOf<Item>(items: readonly Item[], width: number): Item[][] {
  return Array.from({ length: items.length / width }, (_, row) =>
    items.slice(row * width, (row + 1) * width),
  );
}

/** Whether each cell holds exactly one value, and no two the same. */
export function isAssignment(rows: readonly (readonly unknown[])[]): boolean {
  const held = rows.map((row) => (row.filter(Boolean).length === 1 ? row.indexOf(true) : -1));
  return !held.includes(-1) && new Set(held).size === rows.length;
}

function operatorFor(width: number): Operator {
  return new Operator({
    name: "all-different",
    indices: [width],
    theory,
    type: (sorts) => (sorts.length % width === 0 && sorts.every((sort) => sort.is(Bool)) ? Bool : undefined),
    evaluate: (args) => isAssignment(rowsOf(args, width)),
  });
}

/** Each cell holds exactly one value, and no two the same. `holds[cell][value]` says that it holds that one. */
export function allDifferent(holds: readonly (readonly Formula[])[]): BoolExpression {
  const width = holds[0]?.length ?? 1;
  if (width === 0 || holds.some((row) => row.length !== width)) {
    throw new SortError("allDifferent needs rows of one length, with at least one value");
  }
  return Bool.apply(
    operatorFor(width),
    holds.flat().map((formula) => Bool.from(formula)),
  );
}

/** In SMT-LIB, `((_ all-different VALUES) ...)` takes the table row by row. */
export const signature: Signature = {
  theory,
  readTerm(terms, { name, indices }, args) {
    if (name !== "all-different" || indices.length !== 1) return undefined;
    return terms.make(operatorFor(Number(indices[0])), args);
  },
};

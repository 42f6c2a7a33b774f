import { type Interpretation, type Operator, quoteSymbol, type Rank } from "@modulo-smt/terms";
import type { ValueEntry } from "./responses.js";

/** What a model says of a declared constant or function. A function's table becomes a chain of `ite`. */
export function describeSymbol(operator: Operator, interpretation: Interpretation): ValueEntry {
  const { domain, range } = operator.rank as Rank;
  const name = quoteSymbol(operator.name);
  const sort = String(range);
  if (domain.length === 0) {
    return { name, sort, value: range.print(interpretation.constantValue(operator) ?? range.valueAt(0)) };
  }
  const table = interpretation.tableOf(operator);
  const otherwise = range.print(table.otherwise);
  const rows: string[] = [];
  for (const { args, value } of table.entries) {
    const result = range.print(value);
    if (result === otherwise) continue;
    const tests = domain.map((argumentSort, index) => `(= x!${index} ${argumentSort.print(args[index])})`);
    rows.push(`(ite ${tests.length === 1 ? tests[0] : `(and ${tests.join(" ")})`} ${result} `);
  }
  const parameters = domain.map((argumentSort, index) => `(x!${index} ${argumentSort})`);
  return { name, parameters, sort, value: rows.join("") + otherwise + ")".repeat(rows.length) };
}

/** The reply to `get-model`. */
export function printModel(entries: readonly ValueEntry[]): string {
  const lines = entries.map(
    ({ name, parameters = [], sort, value }) =>
      `  (define-fun ${name} (${parameters.join(" ")}) ${sort} ${value})\n`,
  );
  return `(\n${lines.join("")})`;
}

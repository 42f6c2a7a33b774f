import type { SearchObserver } from "./observer.js";
import type { Literal } from "./propagator.js";

/** A formula in conjunctive normal form. */
export interface Cnf {
  /** Its variables are numbered from 0 up to this count. */
  variableCount: number;
  /** Its clauses, in the solver's numbering: DIMACS `1` is literal 0, and `-1` is literal 1. */
  clauses: Literal[][];
}

/** Reads DIMACS CNF. The header is optional, and a line starting with `%` ends the input. */
export function parseDimacs(text: string): Cnf {
  const clauses: Literal[][] = [];
  let variableCount = 0;
  let clause: Literal[] = [];
  for (const [index, rawLine] of text.split("\n").entries()) {
    const line = rawLine.trim();
    if (line === "" || line[0] === "c") continue;
    if (line[0] === "%") break;
    const header = /^p\s+cnf\s+(\d{1,9})\s+\d+$/.exec(line);
    if (header !== null) {
      variableCount = Math.max(variableCount, Number(header[1]));
      continue;
    }
    for (const word of line.split(/\s+/)) {
      if (!/^-?\d{1,9}$/.test(word))
        throw new SyntaxError(`Line ${index + 1}: "${word}" is not a DIMACS literal`);
      const number = Number(word);
      variableCount = Math.max(variableCount, Math.abs(number));
      if (number !== 0) clause.push(number > 0 ? 2 * number - 2 : -2 * number - 1);
      else {
        clauses.push(clause);
        clause = [];
      }
    }
  }
  if (clause.length > 0) clauses.push(clause);
  return { variableCount, clauses };
}

function clauseLine(clause: readonly Literal[]): string {
  return `${clause.map((literal) => `${literal & 1 ? "-" : ""}${(literal >> 1) + 1} `).join("")}0\n`;
}

/** Writes DIMACS CNF. */
export function printDimacs(cnf: Cnf): string {
  return `p cnf ${cnf.variableCount} ${cnf.clauses.length}\n${cnf.clauses.map(clauseLine).join("")}`;
}

/**
 * An observer that writes a DRAT proof as text, a line at a time. Set it before adding clauses.
 * The proof covers the clauses alone, not a propagator's reasoning or assumptions.
 */
export function dratWriter(write: (line: string) => void): SearchObserver {
  const add = (clause: Literal[]): void => write(clauseLine(clause));
  return { learn: add, derive: add, forget: (clause) => write(`d ${clauseLine(clause)}`) };
}

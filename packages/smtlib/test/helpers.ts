import { runScript } from "modulo-smt";

/** The lines that a script prints. */
export function replies(script: string, options = {}): string[] {
  return runScript(script, options).split("\n").slice(0, -1);
}

/** The text of `make(0)`, `make(1)`, ... joined by spaces. */
export function repeat(count: number, make: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => make(index)).join(" ");
}

export const INTEGERS =
  "(declare-const x Int) (declare-const y Int) (declare-const p Bool) (declare-const q Bool)";

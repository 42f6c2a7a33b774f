import { readFileSync } from "node:fs";
import { createInterpreter } from "modulo-smt";

export function worked(name) {
  return readFileSync(new URL(`cases/worked/${name}.smt2`, import.meta.url), "utf8");
}

/** The first reply to a script, with the solver's counters. */
export function solve(script, options = {}) {
  const replies = [];
  const interpreter = createInterpreter({ ...options, onResponse: ({ text }) => replies.push(text) });
  interpreter.write(script, true);
  return { verdict: replies[0], ...interpreter.statistics() };
}

import { readdirSync, readFileSync } from "node:fs";
import { runScript } from "modulo-smt";
import { describe, expect, test } from "vitest";
import { COMBINATIONS } from "../src/flags.js";

function casesIn(folder: string): [string, string][] {
  const base = new URL(`cases/${folder}/`, import.meta.url);
  return readdirSync(base).map((name) => [name, readFileSync(new URL(name, base), "utf8")]);
}

const worked = casesIn("worked").map(([name, text]) => ({
  name,
  script: text.replace(/\(set-info :status \w+\)/, ""),
  verdict: /:status (\w+)/.exec(text)?.[1],
}));
const options = { timeoutMs: 60_000 };

test.each(worked)("$name is $verdict", ({ script, verdict }) => {
  expect(runScript(script, options)).toBe(`${verdict}\n`);
});

describe.each(Object.keys(COMBINATIONS))("under %s combination", (strategy) => {
  test.each(worked)("$name is $verdict", ({ script, verdict }) => {
    expect(runScript(script, { ...options, combination: COMBINATIONS[strategy]() })).toBe(`${verdict}\n`);
  });
});

test.each(casesIn("commands"))("%s prints what it expects", (_, script) => {
  const expected = [...script.matchAll(/^; expect: (.*)$/gm)].map(([, line]) => `${line}\n`);
  expect(runScript(script, options)).toBe(expected.join(""));
});

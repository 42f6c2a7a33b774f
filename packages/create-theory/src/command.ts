import { parseArgs } from "node:util";
import { createTheory } from "./scaffold.js";

const usage = `Usage: npm create @modulo-smt/theory FOLDER [-- --name PACKAGE]

Writes a package with a small working theory, its conformance test and a README.
The package is named after the folder unless --name is given.`;

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { name: { type: "string" }, help: { type: "boolean", short: "h" } },
  });
  if (values.help) console.log(usage);
  else if (positionals.length !== 1) throw new Error(`give one folder\n\n${usage}`);
  else {
    const [folder] = positionals;
    for (const path of createTheory(folder, { name: values.name })) console.log(`  ${path}`);
    console.log(`\nNext:\n  cd ${folder}\n  npm install\n  npm test\n  npx modulo --plugin . example.smt2`);
  }
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 1;
}

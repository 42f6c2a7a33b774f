import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { positiveNumber, runCommand } from "../command.js";
import { cactusPlot } from "./cactus.js";
import { findProblems, select } from "./problems.js";
import { race } from "./race.js";
import { describeRun, faults, losers, summary } from "./report.js";
import { merge, type Results } from "./results.js";
import { type Contestant, installedPeers, modulo, peer, saveBuild } from "./solvers.js";

const help = `Usage: pnpm bench [options] FOLDER | FILE.smt2 | index.tsv ...
       pnpm bench [options] RESULTS.json      report again without running
       pnpm bench --start-up             time a trivial script, and a small query in a warm process

Files
  --logic A,B          only these logics
  --exclude A,B        all but these logics
  --family A,B         only these families (the folder that holds a file)
  --match REGEX        only files whose name matches
Solvers
  --solvers A,B        of modulo, z3-solver, z3, cvc5, yices (default: all that are installed)
  --flags="..."        flags for every Modulo column
  --variant="..."      one more Modulo column with these flags (repeatable)
  --each FLAG=A,B      one more Modulo column per value, as in --each mode=offline,online
  --save-build DIR     keep the current build in DIR, and stop
  --build DIR          one more Modulo column from a kept build (repeatable)
  --with RESULTS.json  add the columns of an earlier run (repeatable)
Limits
  --timeout SECONDS    per solver and file (default 10)
  --cpu                limit and score CPU time instead of wall time
  --jobs N             files at a time (default 1)
Output
  --by-family          one row per family instead of per logic
  --worst N            list the N files on which the first solver loses most
  --json FILE          write the results, after every file
  --cactus FILE.svg    write a cactus plot
  --quiet              no progress lines

The exit status is 1 if Modulo crashes or gives a wrong verdict.`;

const text = { type: "string" } as const;
const texts = { type: "string", multiple: true } as const;
const flag = { type: "boolean" } as const;

const parse = () =>
  parseArgs({
    allowPositionals: true,
    options: {
      logic: text,
      exclude: text,
      family: text,
      match: text,
      solvers: text,
      flags: text,
      variant: texts,
      each: texts,
      "save-build": text,
      build: texts,
      with: texts,
      timeout: text,
      cpu: flag,
      jobs: text,
      "by-family": flag,
      worst: text,
      json: text,
      cactus: text,
      "start-up": flag,
      quiet: flag,
      help: flag,
    },
  });
type Flags = ReturnType<typeof parse>["values"];

const readResults = (path: string): Results => JSON.parse(readFileSync(path, "utf8"));
const words = (line = "") => line.split(/\s+/).filter(Boolean);

function selectionOf(flags: Flags) {
  return {
    logics: flags.logic?.split(","),
    excludedLogics: flags.exclude?.split(","),
    families: flags.family?.split(","),
    pattern: flags.match ? new RegExp(flags.match) : undefined,
  };
}

function contestants(flags: Flags, build: string): Contestant[] {
  const names = flags.solvers?.split(",").filter(Boolean) ?? ["modulo", ...installedPeers()];
  const variants = [
    ...(names.includes("modulo") ? [""] : []),
    ...(flags.variant ?? []),
    ...(flags.each ?? []).flatMap((each) => {
      const [name, values] = each.split("=");
      if (!values) throw new Error(`--each needs FLAG=A,B, not "${each}"`);
      return values.split(",").map((value) => `--${name} ${value}`);
    }),
  ];
  if (variants.length > 0) saveBuild(build);
  const common = words(flags.flags);
  return [
    ...variants.map((variant) => modulo(`modulo ${variant}`.trim(), build, [...common, ...words(variant)])),
    ...(flags.build ?? []).map((folder) => modulo(`modulo@${basename(folder)}`, folder, common)),
    ...names.filter((name) => name !== "modulo").map(peer),
  ];
}

function run(locations: string[], flags: Flags, scratch: string): Promise<Results> {
  const problems = select(locations.flatMap(findProblems), selectionOf(flags));
  if (problems.length === 0) throw new Error("no file matches");
  return race(problems, contestants(flags, join(scratch, "build")), {
    clock: flags.cpu ? "cpu" : "wall",
    limit: positiveNumber("timeout", flags.timeout) ?? 10,
    jobs: Math.ceil(positiveNumber("jobs", flags.jobs) ?? 1),
    scratch,
    onFile({ name, runs }, soFar) {
      if (flags.json) writeFileSync(flags.json, JSON.stringify(soFar));
      const times = Object.entries(runs).map(([solver, result]) => `${solver} ${describeRun(result)}`);
      if (!flags.quiet)
        console.error(`[${soFar.files.length}/${problems.length}] ${name}: ${times.join(", ")}`);
    },
  });
}

await runCommand(async () => {
  const { values: flags, positionals } = parse();
  if (flags["save-build"]) return saveBuild(flags["save-build"]);
  if (flags.help || (positionals.length === 0 && !flags["start-up"])) return console.log(help);
  const scratch = mkdtempSync(join(tmpdir(), "modulo-bench-"));
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  if (flags["start-up"]) {
    // Loaded only here, since it brings both solvers into this process.
    const { startUp } = await import("./start-up.js");
    return console.log(await startUp(scratch, flags.cpu ? "cpu" : "wall"));
  }

  const earlier = (flags.with ?? []).map(readResults);
  const own = positionals[0].endsWith(".json")
    ? readResults(positionals[0])
    : await run(positionals, flags, scratch);
  own.files = select(own.files, selectionOf(flags));
  if (own.files.length === 0) throw new Error("no file matches");
  const results = earlier.reduce(merge, own);

  console.log(summary(results, flags["by-family"] ? "family" : "logic"));
  if (flags.worst) console.log(`\n${losers(results, Number(flags.worst))}`);
  if (flags.cactus) writeFileSync(flags.cactus, cactusPlot(results));
  const solvers = Object.keys(own.baselines);
  const lines = faults(own, solvers);
  console.log(`\n${lines.length > 0 ? lines.join("\n") : "No wrong verdict and no crash."}`);
  const ours = solvers.filter((name) => name.startsWith("modulo"));
  if (faults(own, ours).length > 0) process.exitCode = 1;
});

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";

const source = fileURLToPath(new URL("..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "modulo-command-"));
const command = join(folder, "bin/modulo.js");

beforeAll(() => {
  for (const part of ["bin", "package.json"])
    cpSync(join(source, part), join(folder, part), { recursive: true });
  execFileSync(process.execPath, [join(source, "scripts/bundle.js"), "--into", folder]);
});
afterAll(() => rmSync(folder, { recursive: true }));

function modulo(args: string[], input: string | Buffer = "") {
  const { stdout, stderr, status } = spawnSync(process.execPath, [command, ...args], {
    input,
    cwd: folder,
    encoding: "utf8",
  });
  return { stdout, stderr, status };
}

function save(name: string, content: string | Buffer): string {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
  return name;
}

function converse(args: string[]) {
  const child = spawn(process.execPath, [command, ...args]);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (text: string | Buffer) => {
    child.stdin.write(text);
    return (await lines.next()).value;
  };
  return { child, ask };
}

/** Fifteen pigeons in fourteen holes: no clause-learning search ends. */
function pigeonClauses(): number[][] {
  const range = (count: number) => Array.from({ length: count }, (_, index) => index);
  const sits = (pigeon: number, hole: number) => 14 * pigeon + hole + 1;
  return range(15).flatMap((pigeon) => [
    range(14).map((hole) => sits(pigeon, hole)),
    ...range(pigeon).flatMap((other) => range(14).map((hole) => [-sits(pigeon, hole), -sits(other, hole)])),
  ]);
}

const PIGEONS = [
  ...Array.from({ length: 210 }, (_, index) => `(declare-const p${index + 1} Bool)`),
  ...pigeonClauses().map(
    (clause) => `(assert (or ${clause.map((n) => (n > 0 ? `p${n}` : `(not p${-n})`)).join(" ")}))`,
  ),
].join("\n");

test("help, version and mistakes in the arguments", () => {
  expect(modulo(["--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--timeout SECONDS"),
  });
  expect(modulo(["--version"]).stdout).toMatch(/^Modulo version \d+\.\d+\.\d+\n$/);
  for (const [args, cause] of [
    [["--colour"], "unknown option --colour"],
    [["--timeout", "soon"], '--timeout "soon" is not a time'],
    [["--theories=euf,magic"], '"magic" is not one of'],
    [["missing.smt2"], "cannot read missing.smt2: no such file or directory"],
  ]) {
    expect(modulo(args as string[])).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(cause as string),
    });
  }
});

test("an error does not stop the script, and sets the exit status", () => {
  const stdout = '(error "line 1 column 9: unknown constant p")\nsat\n';
  expect(modulo([], "(assert p) (check-sat)")).toEqual({ status: 1, stdout, stderr: "" });
});

test("it answers over a pipe as z3 does, a command at a time", async () => {
  const { child, ask } = converse(["-smt2", "-in", "-nw", "-T:600", "-t:100000", "smt.arith.solver=2"]);
  let stderr = "";
  child.stderr.on("data", (data) => (stderr += data));
  expect(await ask("(set-option :print-success true)")).toBe("success");
  const bytes = Buffer.from('(declare-const x Real)(echo "é")');
  expect(await ask(bytes.subarray(0, -3))).toBe("success");
  expect(await ask(bytes.subarray(-3))).toBe('"é"');
  expect(await ask("(assert (= (* x x)\n2))\n")).toBe("success");
  expect(await ask("(check-sat)")).toBe("unknown");
  expect(await ask("(exit)")).toBe("success");
  expect([(await once(child, "close"))[0], stderr]).toEqual([0, ""]);
});

test("Ctrl-C answers unknown, and a dialogue goes on", async () => {
  const { child, ask } = converse([]);
  expect(
    await ask(`${PIGEONS} (set-option :timeout 300) (check-sat) (set-option :timeout 0) (check-sat)`),
  ).toBe("unknown");
  await new Promise((resolve) => setTimeout(resolve, 300));
  child.kill("SIGINT");
  expect(await ask("(get-info :reason-unknown) (reset) (check-sat) (exit)")).toBe("unknown");
  expect([await ask(""), await ask("")]).toEqual(['(:reason-unknown "canceled")', "sat"]);
});

test("--timeout ends a check, and -T: the run", () => {
  const file = save("pigeons.smt2", `${PIGEONS} (check-sat) (get-info :reason-unknown)`);
  expect(modulo(["--timeout", "50ms", file]).stdout).toBe('unknown\n(:reason-unknown "timeout")\n');
  expect(modulo(["-T:1", file]).stdout).toBe("timeout\n");
});

test("files read the same however they were saved", () => {
  const text =
    "; café\n(declare-const |été| Int)\n(assert (= |été| 2)) ; fin\n(check-sat)\n(get-value (|été| z))\n(eval |été|)";
  const stdout = 'sat\n(error "line 5 column 19: unknown constant z")\n2\n';
  const wide = Buffer.from(`\ufeff${text}`, "utf16le");
  const variants = [
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    text.replaceAll("\n", "\r"),
    Buffer.from(text, "latin1"),
    wide,
    Buffer.from(wide.subarray(2)).swap16(),
  ];
  for (const variant of variants) expect(modulo([save("saved.smt2", variant)]).stdout).toBe(stdout);
});

test("--json, --model and --stats", () => {
  const { stdout, stderr } = modulo(
    ["--json", "--model", "--stats"],
    "(declare-const x Int) (assert (= x 3)) (check-sat) (oops)",
  );
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { command: "check-sat", status: "sat" },
    { command: "get-model", values: [{ name: "x", sort: "Int", value: "3" }] },
    { error: { line: 1, column: 53, message: "unknown command oops" } },
  ]);
  expect(JSON.parse(stderr).statistics).toHaveProperty("conflicts");
});

test("replies follow the output channel", () => {
  const to = (channel: string) => `(set-option :regular-output-channel "${channel}")`;
  const script = `${to("out.txt")} (check-sat) ${to("stderr")} (echo "a") ${to("stdout")} ${to("no/such/file")}`;
  expect(modulo([], script)).toMatchObject({
    stdout: expect.stringContaining("cannot write to"),
    stderr: '"a"\n',
  });
  expect(readFileSync(join(folder, "out.txt"), "utf8")).toBe("sat\n");
});

test.each([
  ["declarations", Array.from({ length: 100_000 }, (_, index) => `(declare-const x${index} Int)`).join("")],
  ["characters in a command", `(assert (and ${"true ".repeat(1_000_000)}))`],
  ["MB of heap", "(assert true)".repeat(1_000_000)],
])("under a heap cap, too many %s are refused", (limit, script) => {
  const args = ["--max-old-space-size=40", command, save("large.smt2", `${script} (check-sat)`)];
  const { stdout, status } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  expect(status).toBe(1);
  expect(stdout).toMatch(new RegExp(`^\\(error .*over the limit of \\d+ ${limit}`));
  expect(stdout).not.toMatch(/^sat/m);
});

test("the cache of compiled code is used, and is not needed", () => {
  const { load } = createRequire(command)("./load.js");
  const cachePath = join(folder, "dist/command.cache");
  const cache = readFileSync(cachePath);
  const probe = `console.log(require("./bin/load.js").load(".").cached)`;
  expect(execFileSync(process.execPath, ["-e", probe], { cwd: folder, encoding: "utf8" })).toContain("true");
  for (const damaged of [cache.subarray(0, 5000), Buffer.from(cache).fill("0", 5, 20)]) {
    writeFileSync(cachePath, damaged);
    expect(modulo([], "(check-sat)")).toEqual({ status: 0, stdout: "sat\n", stderr: "" });
  }
  rmSync(cachePath);
  expect(load(folder).cached).toBe(false);
  writeFileSync(cachePath, cache);
});

test("DIMACS", () => {
  expect(modulo([save("a.cnf", "c two\rp cnf 2 2\r1 2 0\r-1 0\r")]).stdout).toBe("s SATISFIABLE\nv -1 2 0\n");
  expect(modulo(["--dimacs", "--json"], "1 0 -1 0").stdout).toBe('{"status":"unsat"}\n');
  expect(
    modulo(
      ["--dimacs", "--timeout", "0.05"],
      pigeonClauses()
        .map((clause) => `${clause.join(" ")} 0`)
        .join("\n"),
    ).stdout,
  ).toBe("s UNKNOWN\n");
  expect(modulo(["--dimacs"], "1 x 0")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Line 1"),
  });
});

test("--plugin finds a package from the working directory, or a file", () => {
  save(
    "node_modules/answer/package.json",
    '{ "type": "module", "exports": { ".": { "import": "./main.js" } } }',
  );
  const file = save(
    "node_modules/answer/main.js",
    `export const helper = (name) => name.length;
    export const answer = () => ({
      name: "answer",
      signature: { theory: { name: "answer", package: "answer" }, commands: { ask: (context) => context.respond("42") } },
      create: () => ({}),
    });`,
  );
  for (const name of ["answer", file]) expect(modulo(["--plugin", name], "(ask)").stdout).toBe("42\n");
  expect(modulo(["--plugin", "./none.js"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot load the plugin"),
  });
});

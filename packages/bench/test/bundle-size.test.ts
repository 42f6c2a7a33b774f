import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("../../..", import.meta.url));

/** The sizes of a minified browser bundle, and the files that went into it. */
function bundle(contents) {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir: root },
    tsconfig: `${root}/tsconfig.json`,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  const bytes = outputFiles[0].contents;
  const sizes = { minified: bytes.length, gzipped: gzipSync(bytes, { level: 9 }).length };
  return { ...sizes, inputs: Object.keys(metafile.inputs).join(" ") };
}

test("sat-core is within 10 kB gzipped", () => {
  expect(bundle('export * from "@modulo-smt/sat-core";').gzipped).toBeLessThanOrEqual(10_000);
});

const minimal = `export { createSolver, and, or, not } from "@modulo-smt/solver";
  export { dl, int } from "@modulo-smt/theory-dl";`;

test("the solver with difference logic holds no simplex or e-graph", () => {
  const { inputs } = bundle(minimal);
  expect(inputs).toContain("theory-dl");
  expect(inputs).not.toMatch(/theory-(lra|lia|euf)/);
});

// These two budgets are not met. Each test turns red once its budget is, and should then lose its `.fails`.
test.fails("NOT MET: the solver with difference logic is within 40 kB gzipped", () => {
  expect(bundle(minimal).gzipped).toBeLessThanOrEqual(40_000);
});

test.fails("NOT MET: all of modulo-smt is within 350 kB", () => {
  expect(bundle('export * from "modulo-smt";').minified).toBeLessThanOrEqual(350_000);
});

import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Options of {@link createTheory}. */
export interface ScaffoldOptions {
  /** The name of the package. By default, that of the folder. */
  readonly name?: string | undefined;
}

/** Writes a package with a small working theory into a new or empty folder, and returns the files' paths in it. */
export function createTheory(folder: string, options: ScaffoldOptions = {}): string[] {
  const name = options.name ?? basename(resolve(folder));
  if (!/^(@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*$/.test(name) || name !== name.toLowerCase()) {
    throw new Error(`"${name}" is not a valid npm package name: use lower-case letters, digits and hyphens`);
  }
  if (existsSync(folder) && readdirSync(folder).some((entry) => entry !== ".git")) {
    throw new Error(`${folder} is not empty`);
  }
  const files = { ...generatedFiles(name), ...templateFiles(name) };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return Object.keys(files).sort();
}

function ownFile(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

function templateFiles(name: string): Record<string, string> {
  const root = ownFile("template");
  // Without its scope, two authors' theories could get one name, and a solver would use only the first.
  const theoryName = name.replace(/^(modulo-)?theory-(?=.)/, "");
  const paths = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((path) =>
    statSync(join(root, path)).isFile(),
  );
  return Object.fromEntries(
    paths.map((path) => [
      path,
      readFileSync(join(root, path), "utf8")
        .replaceAll("PACKAGE_NAME", name)
        .replaceAll("THEORY_NAME", theoryName),
    ]),
  );
}

function generatedFiles(name: string): Record<string, string> {
  // Modulo's packages are released together, under one version.
  const range = `^${JSON.parse(readFileSync(ownFile("package.json"), "utf8")).version}`;
  const peers = { "@modulo-smt/plugin-api": range, "@modulo-smt/terms": range };
  const json = (value: unknown) => `${JSON.stringify(value, undefined, 2)}\n`;
  return {
    ".gitignore": "node_modules/\ndist/\n",
    "package.json": json({
      name,
      version: "0.1.0",
      description: "A theory plugin for the Modulo SMT solver",
      keywords: ["modulo-theory", "smt"],
      type: "module",
      sideEffects: false,
      exports: { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" } },
      files: ["dist"],
      scripts: { build: "tsc", test: "tsc && node --test", prepack: "tsc" },
      peerDependencies: peers,
      devDependencies: {
        ...peers,
        "@modulo-smt/solver": range,
        "@modulo-smt/testkit": range,
        "modulo-smt": range,
        typescript: "~6.0.3",
      },
    }),
    "tsconfig.json": json({
      compilerOptions: {
        target: "ES2022",
        module: "NodeNext",
        strict: true,
        declaration: true,
        rootDir: "src",
        outDir: "dist",
      },
      include: ["src"],
    }),
  };
}

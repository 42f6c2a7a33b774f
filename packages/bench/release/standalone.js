// The root's `prepare`. When npm installs the repository from git, it cannot link the workspace, so this
// compiles all of modulo-smt into the root's dist, with imports between packages made relative.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, relative, sep } from "node:path";

// A checkout that pnpm has installed has its own build.
if (!existsSync("node_modules/.pnpm")) {
  const { default: ts } = await import("typescript");
  const { options } = ts.getParsedCommandLineOfConfigFile(
    "tsconfig.json",
    { noEmit: false, noCheck: true, types: [], rootDir: "packages", outDir: "dist" },
    ts.sys,
  );
  ts.createProgram(["packages/modulo-smt/src/index.ts"], options).emit(undefined, (path, text) => {
    const toDist = relative(dirname(path), "dist").replaceAll(sep, "/");
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      text.replace(/(from |import\()"@modulo-smt\/([\w-]+)"/g, `$1"${toDist}/$2/src/index.js"`),
    );
  });
  execFileSync(process.execPath, ["packages/modulo-smt/scripts/bundle.js"], { stdio: "inherit" });
}

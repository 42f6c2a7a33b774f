// Bundles the command from source into dist/command.cjs. With --readable, names are kept, for profiles.
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

buildSync({
  entryPoints: [inPackage("src/command/main.ts")],
  outfile: inPackage("dist/command.cjs"),
  tsconfig: inPackage("../../tsconfig.json"),
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  minify: !process.argv.includes("--readable"),
  logLevel: "warning",
});

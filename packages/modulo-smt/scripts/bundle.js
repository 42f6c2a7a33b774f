// Bundles the command from source into dist/command.cjs. With --readable, names are kept, for profiles.
// With --into FOLDER, it writes to a copy of the package.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";

const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const { values } = parseArgs({ options: { readable: { type: "boolean" }, into: { type: "string" } } });
const target = values.into ?? inPackage("");

buildSync({
  entryPoints: [inPackage("src/command/main.ts")],
  outfile: join(target, "dist/command.cjs"),
  tsconfig: inPackage("../../tsconfig.json"),
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  minify: !values.readable,
  logLevel: "warning",
});

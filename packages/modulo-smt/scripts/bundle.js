// Bundles the command from source into dist/command.cjs, with a cache of its compiled code.
//   --readable      keeps names, for profiles
//   --into FOLDER   writes to a copy of the package
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import loader from "../bin/load.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const { values } = parseArgs({ options: { readable: { type: "boolean" }, into: { type: "string" } } });
const target = values.into ?? root;

const [{ text }] = buildSync({
  entryPoints: [join(root, "src/command/main.ts")],
  tsconfig: join(root, "../../tsconfig.json"),
  bundle: true,
  write: false,
  format: "cjs",
  platform: "node",
  target: "node20",
  minify: !values.readable,
  logLevel: "warning",
}).outputFiles;

mkdirSync(join(target, "dist"), { recursive: true });
writeFileSync(
  join(target, "dist/command.cjs"),
  `${text}// ${createHash("sha256").update(text).digest("hex")}`,
);
loader.writeCache(target);

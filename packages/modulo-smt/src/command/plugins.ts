import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { TheoryPlugin } from "@modulo-smt/plugin-api";
import { UsageError } from "../flags.js";

/** The `import()` of a real module, which compiled code from a cache does not have. */
export type ImportModule = (specifier: string) => Promise<Record<string, unknown>>;

/** The file that a package's `exports` give to `import` under Node. */
function exportedFile(exports: unknown): string | undefined {
  if (typeof exports !== "object" || exports === null)
    return typeof exports === "string" ? exports : undefined;
  const targets = Array.isArray(exports)
    ? exports
    : Object.entries(exports).flatMap(([key, target]) =>
        /^(?:\.|node|import|default)$/.test(key) ? [target] : [],
      );
  return targets.map(exportedFile).find((file) => file !== undefined);
}

function entryOf(path: string): string {
  if (!statSync(path).isDirectory()) return path;
  const manifest = join(path, "package.json");
  const { exports, main } = existsSync(manifest)
    ? JSON.parse(readFileSync(manifest, "utf8"))
    : { exports: undefined, main: undefined };
  return join(path, exportedFile(exports) ?? main ?? "index.js");
}

/** Looks from the working directory, where `import()` would look from wherever the command is installed. */
function locate(name: string): string {
  const candidates = [resolve(name)];
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    candidates.push(join(folder, "node_modules", name));
    if (folder === dirname(folder)) break;
  }
  const found = candidates.find((path) => existsSync(path));
  if (found === undefined && /^[./\\]/.test(name)) throw new Error("no such file or directory");
  return found === undefined ? name : pathToFileURL(entryOf(found)).href;
}

function isPlugin(value: unknown): value is TheoryPlugin {
  const { name, signature, create } = (value ?? {}) as Partial<TheoryPlugin>;
  return typeof name === "string" && typeof signature === "object" && typeof create === "function";
}

function pluginsOf(value: unknown): TheoryPlugin[] {
  return [typeof value === "function" ? value() : value].flat().filter(isPlugin);
}

/** With no default export, tries those that could be a plugin or its factory, like `euf` among `fn` and `sort`. */
function searchExports(module: Record<string, unknown>): TheoryPlugin[] {
  return Object.values(module).flatMap((value) => {
    try {
      return typeof value === "function" && value.length > 1 ? [] : pluginsOf(value);
    } catch {
      return [];
    }
  });
}

/** The theories that a package or file exports. */
export async function loadPlugins(name: string, importModule: ImportModule): Promise<TheoryPlugin[]> {
  try {
    const module = await importModule(locate(name));
    const preferred = pluginsOf(module.default);
    const plugins = preferred.length > 0 ? preferred : searchExports(module);
    if (plugins.length === 0) throw new Error("it exports no theory plugin, and no function that makes one");
    return plugins;
  } catch (error) {
    throw new UsageError(`cannot load the plugin ${name}: ${error instanceof Error ? error.message : error}`);
  }
}

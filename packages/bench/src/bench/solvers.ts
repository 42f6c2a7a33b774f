import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { inWorkspace, isInstalled } from "../workspace.js";

/** A solver in the benchmark. */
export interface Contestant {
  name: string;
  /** The command that runs a file. Some solvers must be told in advance that it has several queries. */
  command(file: string, incremental: boolean): string[];
}

/** The program behind each native peer. */
const nativePeers: Record<string, string> = { z3: "z3", cvc5: "cvc5", yices: "yices-smt2" };

/** The names of the peers that can run here. */
export function installedPeers(): string[] {
  return ["z3-solver", ...Object.keys(nativePeers).filter((name) => isInstalled(nativePeers[name]))];
}

/** Another solver, by name. */
export function peer(name: string): Contestant {
  if (name === "z3-solver") {
    return { name, command: (file) => [process.execPath, inWorkspace("packages/bench/z3-solver.js"), file] };
  }
  const program = nativePeers[name];
  if (!program) throw new Error(`unknown solver "${name}": use modulo, z3-solver, z3, cvc5 or yices`);
  if (!isInstalled(program)) throw new Error(`${program} is not on the PATH`);
  return {
    name,
    command: (file, incremental) => [
      program,
      ...(incremental && name !== "z3" ? ["--incremental"] : []),
      file,
    ],
  };
}

/** Modulo with some flags, from a folder that {@link saveBuild} wrote. */
export function modulo(name: string, build: string, flags: string[]): Contestant {
  return { name, command: (file) => [process.execPath, resolve(build, "bin/modulo.js"), ...flags, file] };
}

/** Bundles the current source and copies the command to a folder, where later edits cannot change it. */
export function saveBuild(folder: string): void {
  const source = inWorkspace("packages/modulo-smt");
  execFileSync(process.execPath, [join(source, "scripts/bundle.js")], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  for (const part of ["package.json", "bin", "dist"]) {
    cpSync(join(source, part), join(folder, part), { recursive: true });
  }
}

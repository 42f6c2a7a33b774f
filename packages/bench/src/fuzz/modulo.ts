import { createContext, Script } from "node:vm";
// @ts-expect-error
import { runScript } from "modulo-smt";
// @ts-expect-error
import { parseFlags } from "../../../modulo-smt/src/flags.js";
import type { Solve } from "./referee.js";

/** Modulo in this process, with command flags. A watchdog ends even a loop that never checks its budget. */
export function moduloWith(flags: string[], seconds = 60): Solve {
  const parsed: { options?: object } = parseFlags(flags);
  const context = createContext({});
  const call = new Script("run()");
  return (text) => {
    context.run = () => runScript(text, parsed.options ?? parsed);
    return call.runInContext(context, { timeout: Math.ceil(1000 * seconds) });
  };
}

import type { TheoryPlugin } from "@modulo-smt/plugin-api";
import { signature } from "./signature.js";
import { createOrderSolver } from "./solver.js";

export { below, Rank, rank } from "./signature.js";

/** The plugin, for a solver's `theories`. As the default export, it is also what `modulo --plugin` loads. */
export default function plugin(): TheoryPlugin {
  return { name: signature.theory.name, signature, sharing: {}, create: createOrderSolver };
}

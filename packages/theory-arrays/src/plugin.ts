import type { TheoryPlugin } from "@modulo-smt/plugin-api";
import { euf } from "@modulo-smt/theory-euf";
import { arraySignature } from "./signature.js";
import { ArraySolver } from "./solver.js";

/** Extensional arrays over any index and element sorts. It brings in `euf()`, whose e-graph it extends. */
export function arrays(): TheoryPlugin {
  const base = euf();
  return {
    name: "arrays",
    signature: arraySignature,
    base,
    sharing: { isConvex: () => false },
    create: (host) => new ArraySolver(host, host.solverOf(base)),
  };
}

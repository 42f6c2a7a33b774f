import type { TheoryPlugin } from "@modulo-smt/plugin-api";
import { euf } from "@modulo-smt/theory-euf";
import { datatypeSignature } from "./signature.js";
import { DatatypeSolver } from "./solver.js";

/** Enumerations, records and recursive datatypes. It brings in `euf()`, whose e-graph it extends. */
export function datatypes(): TheoryPlugin {
  const base = euf();
  return {
    name: "datatypes",
    signature: datatypeSignature,
    base,
    sharing: { isConvex: () => false },
    create: (host) => new DatatypeSolver(host, host.solverOf(base)),
  };
}

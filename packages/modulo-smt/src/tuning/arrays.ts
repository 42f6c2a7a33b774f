import type { Problem, Tuning } from "@modulo-smt/solver";
import { dl } from "@modulo-smt/theory-dl";

/** Adjusts the other choices for a problem with arrays. */
export function tuneForArrays({ theories }: Problem, tuning: Tuning): Tuning {
  if (!theories.has("arrays") || theories.has("bit-vectors")) return tuning;
  if (!theories.has("arithmetic")) {
    // Indices that differ by default let one round of lemmas reach through whole chains of writes.
    return { ...tuning, search: { ...tuning.search, phase: "false", restarts: "luby" } };
  }
  // Nearly all atoms are equalities, which the e-graph propagates for a fraction of the cost.
  const lean = dl({ engine: "sparse", propagation: "off" });
  return {
    ...tuning,
    theories: tuning.theories?.map((plugin) => (plugin.name === lean.name ? lean : plugin)),
    search: { ...tuning.search, phase: "saved", restarts: "geometric" },
  };
}

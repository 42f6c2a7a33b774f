import { bool, or } from "@modulo-smt/solver";

/** One more pigeon than holes: unsatisfiable, and hard for resolution from about ten holes on. */
export function pigeonhole(holes) {
  const sits = Array.from({ length: holes + 1 }, (_, pigeon) =>
    Array.from({ length: holes }, (_, hole) => bool(`sits_${pigeon}_${hole}`)),
  );
  const apart = sits.flatMap((row, pigeon) =>
    sits.slice(0, pigeon).flatMap((other) => row.map((here, hole) => here.and(other[hole]).not())),
  );
  return [...sits.map((row) => or(row)), ...apart];
}

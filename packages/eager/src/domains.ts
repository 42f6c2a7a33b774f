import type { LinearAtom } from "@modulo-smt/arith";
import type { Term, TermStore } from "@modulo-smt/terms";
import { bitLength } from "./circuits.js";
import { type Group, isDifference } from "./groups.js";

/** The integers from `low` that `width` bits reach. */
export interface Domain {
  readonly low: bigint;
  readonly width: number;
}

function largest(values: readonly bigint[]): bigint {
  let most = 0n;
  for (const value of values) if (value > most) most = value;
  return most;
}

/** A bound d such that any satisfiable choice of these integer atoms has a solution in [-d, d]. */
function solutionBound(atoms: readonly LinearAtom[], variableCount: number): bigint {
  const count = BigInt(variableCount);
  const step = largest(atoms.map(({ bound }) => bound.abs().numerator)) + 1n;
  const others = atoms.filter((atom) => !isDifference(atom));
  if (others.length === 0) return count * step;
  const coefficient = largest(
    others.flatMap((atom) => atom.coefficients.map((value) => value.abs().numerator)),
  );
  const length = largest(others.map(({ unknowns }) => BigInt(unknowns.length)));
  if (coefficient === 1n && length === 2n) return 2n * count * step;
  // This bounds every subdeterminant, which has at most n + 1 rows (Seshia and Bryant).
  const rows = BigInt(Math.min(variableCount + 1, atoms.length));
  return (
    (count + 2n) * rows * step * (length * coefficient) ** BigInt(Math.min(others.length, variableCount))
  );
}

/** The bits that suffice for a variable of the group about which nothing more is known. */
export function fullWidth({ linear, variables }: Group): number {
  if (linear === undefined) return bitLength(BigInt(variables.length - 1));
  return bitLength(solutionBound(linear, variables.length)) + 1;
}

/** The domains of the variables that are bounded on both sides by assertions. Those stay asserted. */
export function assertedDomains(
  terms: TermStore,
  group: Group,
  asserted: ReadonlySet<Term>,
): Map<Term, Domain> {
  const lows = new Map<Term, bigint>();
  const highs = new Map<Term, bigint>();
  group.linear?.forEach(({ unknowns: [variable, other], relation, bound }, index) => {
    if (other !== undefined || relation !== "<=") return;
    const limit = bound.numerator;
    if (asserted.has(group.atoms[index]) && limit <= (highs.get(variable) ?? limit))
      highs.set(variable, limit);
    if (asserted.has(terms.not(group.atoms[index])) && limit >= (lows.get(variable) ?? limit))
      lows.set(variable, limit + 1n);
  });
  const domains = new Map<Term, Domain>();
  for (const [variable, low] of lows) {
    const high = highs.get(variable);
    if (high !== undefined) domains.set(variable, { low, width: bitLength(largest([high - low])) });
  }
  return domains;
}

import type { Bound, Simplex, Variable } from "@modulo-smt/theory-lra";

/** The bounds that are linked to some unknowns, directly or through the unknowns of other bounds. */
export function boundsAround(
  simplex: Simplex,
  bounds: readonly Bound[],
  unknowns: readonly Variable[],
): Bound[] {
  const parents = new Int32Array(simplex.size).map((_, variable) => variable);
  const rootOf = (variable: Variable): Variable => {
    let root = variable;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  };
  for (const { variable } of bounds) {
    const row = simplex.definition(variable);
    for (let index = 0; row !== undefined && index < row.size; index++) {
      parents[rootOf(variable)] = rootOf(row.variables[index]);
    }
  }
  const roots = new Set(unknowns.map(rootOf));
  return bounds.filter(({ variable }) => roots.has(rootOf(variable)));
}

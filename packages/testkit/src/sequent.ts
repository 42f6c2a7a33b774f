/** Literals as in DIMACS. */
export type Clause = readonly number[];

/**
 * Tinelli's sequent calculus: DPLL modulo a theory with no learning, explanations or undo, which makes it easy
 * to trust. A state is some literals that are consistent in the theory, and the clauses that are left.
 */
export function isSatisfiable(
  clauses: readonly Clause[],
  isConsistent: (literals: Clause) => boolean,
): boolean {
  const open = [{ literals: [] as Clause, clauses }];
  for (let state = open.pop(); state !== undefined; state = open.pop()) {
    if (state.clauses.some((clause) => clause.length === 0)) continue;
    const unit = state.clauses.find((clause) => clause.length === 1);
    if (unit === undefined && !isConsistent(state.literals)) continue;
    if (state.clauses.length === 0) return true;
    const [pivot] = unit ?? state.clauses[0];
    // Assert a unit, or split. Then subsume the clauses with the literal, and resolve those with its negation.
    for (const literal of unit ? [pivot] : [-pivot, pivot]) {
      open.push({
        literals: [...state.literals, literal],
        clauses: state.clauses
          .filter((clause) => !clause.includes(literal))
          .map((clause) => clause.filter((other) => other !== -literal)),
      });
    }
  }
  return false;
}

/** Whether unit propagation alone refutes the clauses together with these literals. */
export function refutesByPropagation(clauses: readonly Clause[], literals: Clause): boolean {
  const assigned = new Set(literals);
  if (literals.some((literal) => assigned.has(-literal))) return true;
  for (let before = -1; before < assigned.size; ) {
    before = assigned.size;
    for (const clause of clauses) {
      const rest = clause.filter((literal) => !assigned.has(-literal));
      if (rest.length === 0) return true;
      if (rest.every((literal) => literal === rest[0])) assigned.add(rest[0]);
    }
  }
  return false;
}

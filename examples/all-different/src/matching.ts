/** Some cells, and the values to which they are confined. */
export interface Confinement {
  cells: Set<number>;
  values: Set<number>;
}

/**
 * Finds the groups of cells that have no value to spare (Hall sets), given the values that each cell may take.
 * A group with fewer values than cells comes alone: no assignment exists. Otherwise a value can go to a cell
 * in some assignment exactly when no group without that cell needs it, which is Régin's filtering.
 */
export function confinements(domains: readonly (readonly number[])[]): Confinement[] {
  const cellWith = new Map<number, number>();
  const match = (cell: number, tried: Set<number>): boolean =>
    domains[cell].some((value) => {
      if (tried.has(value)) return false;
      tried.add(value);
      const rival = cellWith.get(value);
      if (rival !== undefined && !match(rival, tried)) return false;
      cellWith.set(value, cell);
      return true;
    });

  /** Follows values to the cells that are matched with them. A spare value means that nothing is confined. */
  const confinementFrom = (start: number): Confinement[] => {
    const group = { cells: new Set([start]), values: new Set<number>() };
    for (const cell of group.cells) {
      for (const value of domains[cell]) {
        const holder = cellWith.get(value);
        if (holder === undefined) return [];
        group.values.add(value);
        group.cells.add(holder);
      }
    }
    return [group];
  };

  for (const cell of domains.keys()) if (!match(cell, new Set())) return confinementFrom(cell);
  return [...domains.keys()].flatMap(confinementFrom);
}

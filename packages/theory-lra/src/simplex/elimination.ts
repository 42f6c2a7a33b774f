import { Bound } from "./bound.js";
import type { Simplex } from "./simplex.js";

/**
 * Gaussian elimination of the unbounded variables that link just two rows, shortest rows first. No value
 * changes. A violation that travels along a chain of n constraints drags an ever longer row with it, which
 * takes n² steps; merging the links in rounds of doubling length takes n log n.
 */
export function contractChains(simplex: Simplex): void {
  let links: number[] = [];
  for (let variable = 0; variable < simplex.size; variable++) {
    if (simplex.isFree(variable) && simplex.columnSize(variable) > 0) links.push(variable);
  }
  for (let limit = 4; links.length > 0; limit *= 2) {
    links = links.filter((link) => {
      const count = simplex.columnSize(link);
      let shortest = -1;
      let shortestSize = Number.POSITIVE_INFINITY;
      let total = 0;
      let boundedRows = 0;
      for (let index = 0; index < count; index++) {
        const basic = simplex.columnBasic(link, index);
        if (simplex.isFree(basic)) continue;
        const { size } = simplex.row(basic);
        boundedRows++;
        total += size;
        if (size >= shortestSize || simplex.violatedBound(basic) !== undefined) continue;
        shortest = index;
        shortestSize = size;
      }
      if (shortest < 0 || boundedRows > 2) return false;
      if (total > limit) return true;
      const leaving = simplex.columnBasic(link, shortest);
      simplex.pivot(simplex.columnEntry(link, shortest), new Bound(leaving, true, simplex.value(leaving)));
      return false;
    });
  }
}

import type { Step } from "./schedule.js";

/** The hours on each machine, in the order in which they are needed. */
function steps(hours: Record<string, number>): Step[] {
  return Object.entries(hours).map(([machine, duration]) => ({ machine, duration }));
}

/** A furniture workshop's orders. */
export const workshop: Record<string, Step[]> = {
  chair: steps({ saw: 3, lathe: 5, drill: 2, paint: 3 }),
  table: steps({ saw: 4, drill: 3, lathe: 4, paint: 4 }),
  shelf: steps({ drill: 2, saw: 5, paint: 2 }),
  stool: steps({ lathe: 4, saw: 2, paint: 2, drill: 3 }),
  bed: steps({ paint: 3, saw: 4, drill: 5, lathe: 3 }),
  desk: steps({ lathe: 2, drill: 4, paint: 5, saw: 2 }),
};

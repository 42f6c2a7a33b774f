import type { Literal } from "@modulo-smt/plugin-api";
import type { Bound, Simplex, SimplexHost, Variable } from "@modulo-smt/theory-lra";
import { FactTable, sumOf } from "./facts.js";
import type { Point } from "./lattice/affine.js";
import type { Constraint } from "./lattice/presolve.js";
import type { Outcome, Task } from "./lattice/relaxation.js";
import { searchLattice } from "./lattice/search.js";

/** A lattice search over some bounds of a simplex, which can be run a slice at a time. */
export class LatticeJob {
  readonly bounds: readonly Bound[];
  /** The work done so far. */
  work = 0;
  /** Whether the search has ended, even if with no outcome. */
  isDone = false;
  private readonly host: SimplexHost;
  private readonly facts = new FactTable();
  private readonly task: Task<Outcome | undefined>;
  private deadline = 0;

  constructor(host: SimplexHost, simplex: Simplex, bounds: readonly Bound[]) {
    this.host = host;
    this.bounds = bounds;
    const constraints = new Map<Variable, Constraint>();
    for (const bound of bounds) {
      const { variable, isUpper, value } = bound;
      const constraint = constraints.get(variable) ?? {
        sum: sumOf(simplex, variable),
        lower: undefined,
        upper: undefined,
      };
      constraints.set(variable, constraint);
      constraint[isUpper ? "upper" : "lower"] = { value, facts: this.facts.add(bound) };
    }
    const meter: SimplexHost = {
      spend: (work) => {
        this.work += work;
        host.spend(work);
      },
      shouldPause: () => this.work >= this.deadline || host.shouldPause(),
      random: () => host.random(),
    };
    this.task = searchLattice(meter, [...constraints.values()], (variable) => simplex.isInteger(variable));
  }

  /** Goes on for about this much work, or until the host wants a pause. Gives a solution, a conflict or neither. */
  run(allowance: number): Point | Literal[] | undefined {
    this.deadline = this.work + allowance;
    do {
      const step = this.task.next();
      if (!step.done) continue;
      this.isDone = true;
      return typeof step.value === "bigint" ? this.facts.explain(step.value) : step.value;
    } while (this.work < this.deadline && !this.host.shouldPause());
    return undefined;
  }
}

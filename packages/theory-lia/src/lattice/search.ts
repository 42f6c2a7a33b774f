import { Rational } from "@modulo-smt/terms";
import { DeltaRational, type SimplexHost, type Variable } from "@modulo-smt/theory-lra";
import { type Point, valueAt } from "./affine.js";
import { DiophantineSolver } from "./diophantine.js";
import { type Constraint, presolve } from "./presolve.js";
import { type Outcome, Relaxation, type Task } from "./relaxation.js";
import { type Reshaped, reshape } from "./reshape.js";

/** Lattice reduction takes too long with more unknowns than this. */
const MAX_DIMENSION = 120;
/** Nodes of branch and bound, per unknown squared, before the basis is reduced again for a part of the problem. */
const NODES = 20;
const MAX_DEPTH = 200;

/**
 * Decides a conjunction over integers and reals, bounded or not, after Lenstra: solve the equations, reduce
 * the lattice, and branch only in directions in which the solutions are bounded. In the others the cube
 * test succeeds. The outcome is `undefined` if the problem is too large for that.
 */
export function* searchLattice(
  host: SimplexHost,
  constraints: readonly Constraint[],
  isInteger: (variable: Variable) => boolean,
  depth = 0,
): Task<Outcome | undefined> {
  const equations = new DiophantineSolver(isInteger);
  const inequalities = presolve(constraints, equations);
  host.spend(equations.work);
  if (typeof inequalities === "bigint") return inequalities;
  const relaxation = new Relaxation(host, inequalities, (variable) => equations.isInteger(variable));
  let outcome: Outcome | undefined =
    (yield* relaxation.roundCube(relaxation.isInteger)) ?? (yield* relaxation.refute());
  if (outcome === undefined && relaxation.unknowns.length <= MAX_DIMENSION && depth < MAX_DEPTH) {
    const reshaped = yield* reshape(host, relaxation);
    outcome = yield* searchReshaped(host, reshaped, depth);
    if (outcome instanceof Map) {
      const point: Point = outcome;
      outcome = new Map([...reshaped.inverse].map(([unknown, sum]) => [unknown, valueAt(sum, point)]));
    }
  }
  return outcome instanceof Map ? equations.extend(outcome) : outcome;
}

function* searchReshaped(host: SimplexHost, reshaped: Reshaped, depth: number): Task<Outcome | undefined> {
  const isInteger = (variable: Variable): boolean => variable < reshaped.integerCount;
  const relaxation = new Relaxation(host, reshaped.constraints, isInteger);
  const cube = yield* relaxation.roundCube(isInteger);
  const outcome =
    cube ?? (yield* relaxation.branchAndBound(reshaped.bounded, NODES * (1 + reshaped.bounded.length) ** 2));
  if (outcome !== undefined || reshaped.bounded.length === 0) return outcome;

  yield* relaxation.refute();
  const [thinnest] = reshaped.bounded;
  const middle = (yield* relaxation.middleOf(thinnest))?.floor();
  if (middle === undefined) return undefined;
  const limit = (offset: number) => ({
    value: new DeltaRational(middle.add(Rational.from(offset))),
    facts: 0n,
  });
  const sum = new Map([[thinnest, Rational.ONE]]);
  const parts: Constraint[] = [
    { sum, lower: limit(0), upper: limit(0) },
    { sum, lower: limit(1), upper: undefined },
    { sum, lower: undefined, upper: limit(-1) },
  ];
  let facts = 0n;
  for (const part of parts) {
    const result = yield* searchLattice(host, [...reshaped.constraints, part], isInteger, depth + 1);
    if (typeof result !== "bigint") return result;
    facts |= result;
  }
  return facts;
}

import { and, type BoolExpression, createSolver, or } from "@modulo-smt/solver";
import { type IntExpression, int, lia } from "@modulo-smt/theory-lia";

export type State<Name extends string> = Readonly<Record<Name, IntExpression>>;

/** A step that may be taken `when` a condition holds. Variables that it does not `set` keep their values. */
export interface Action<Name extends string> {
  readonly name: string;
  readonly when: BoolExpression;
  readonly set: Partial<Record<Name, IntExpression | number>>;
}

export interface System<Name extends string> {
  readonly variables: readonly Name[];
  initial(state: State<Name>): BoolExpression;
  actions(state: State<Name>): Action<Name>[];
  /** What must hold in every reachable state. */
  invariant(state: State<Name>): BoolExpression;
}

/** A state of a run, with the action that led to it. */
export type Moment<Name extends string> = Record<Name, number> & { action: string };

/** A shortest run that breaks the invariant, or `undefined` if none has at most `bound` steps. */
export function findViolation<Name extends string>(
  system: System<Name>,
  bound: number,
): Moment<Name>[] | undefined {
  const { variables } = system;
  const perVariable = <Value>(make: (name: Name) => Value): Record<Name, Value> =>
    Object.fromEntries(variables.map((name) => [name, make(name)])) as Record<Name, Value>;
  const stateAt = (step: number): State<Name> => perVariable((name) => int(`${name}@${step}`));
  const movesFrom = (step: number): { name: string; taken: BoolExpression }[] => {
    const [state, next] = [stateAt(step), stateAt(step + 1)];
    return system.actions(state).map(({ name, when, set }) => ({
      name,
      taken: and(
        when,
        variables.map((variable) => next[variable].eq(set[variable] ?? state[variable])),
      ),
    }));
  };

  // One solver serves every depth, so what it learns about short runs helps with longer ones.
  const solver = createSolver({ theories: [lia()] });
  solver.assert(system.initial(stateAt(0)));
  for (let depth = 0; depth <= bound; depth++) {
    const holds = system.invariant(stateAt(depth));
    const result = solver.check({ assume: [holds.not()] });
    if (result.status === "unknown") throw new Error(result.message);
    if (result.status === "sat") {
      const { model } = result;
      return Array.from({ length: depth + 1 }, (_, step) => {
        const move = step === 0 ? undefined : movesFrom(step - 1).find(({ taken }) => model.get(taken));
        return {
          action: move?.name ?? "start",
          ...perVariable((name) => Number(model.get(stateAt(step)[name]))),
        };
      });
    }
    solver.assert(holds, or(movesFrom(depth).map(({ taken }) => taken)));
  }
  return undefined;
}

import { type BoolExpression, bool, createSolver, or } from "@modulo-smt/solver";

/** For each package that is needed, the least and the greatest version that will do. */
export type Requirements = Readonly<Record<string, readonly [least: number, greatest: number]>>;
/** The requirements of each version of each package. */
export type Registry = Readonly<Record<string, Readonly<Record<number, Requirements>>>>;

export type Resolution =
  | { readonly versions: Record<string, number> }
  /** Facts that cannot all hold, none of which can be left out. */
  | { readonly conflict: string[] };

function versionsOf(registry: Registry, name: string): number[] {
  return Object.keys(registry[name] ?? {})
    .map(Number)
    .sort((left, right) => right - left);
}

function installed(name: string, version: number): BoolExpression {
  return bool(`${name}@${version}`);
}

/** Every rule that an installation must keep, as a formula with the sentence that explains it. */
function rulesOf(registry: Registry, project: Requirements): Map<BoolExpression, string> {
  const rules = new Map<BoolExpression, string>();
  const need = (who: string, condition: BoolExpression | undefined, requirements: Requirements): void => {
    for (const [name, [least, greatest]] of Object.entries(requirements)) {
      const fitting = versionsOf(registry, name).filter((version) => least <= version && version <= greatest);
      const met = or(fitting.map((version) => installed(name, version)));
      const range = least === greatest ? least : `${least} to ${greatest}`;
      rules.set(
        condition?.implies(met) ?? met,
        `${who} needs ${name} ${range}${fitting.length === 0 ? ", which is not published" : ""}`,
      );
    }
  };
  need("the project", undefined, project);
  for (const name in registry) {
    for (const version of versionsOf(registry, name))
      need(`${name} ${version}`, installed(name, version), registry[name][version]);
  }
  return rules;
}

/** Picks one version of each package that is needed, preferring new versions of those that are needed first. */
export function resolve(registry: Registry, project: Requirements): Resolution {
  // Booleans need no theory, so this bundles nothing but the engine.
  const solver = createSolver();
  const rules = rulesOf(registry, project);
  solver.track([...rules.keys()]);
  for (const name in registry) {
    const choices = versionsOf(registry, name).map((version) => installed(name, version));
    for (const [index, choice] of choices.entries())
      solver.assert(choice.implies(or(choices.slice(0, index)).not()));
  }

  const result = solver.check({ minimalCore: true });
  if (result.status === "unknown") throw new Error(result.message);
  if (result.status === "unsat") return { conflict: result.core.map((rule) => rules.get(rule) as string) };

  // A solution exists, and each choice keeps it so. Iterating a Set also visits what is added meanwhile.
  const versions: Record<string, number> = {};
  const needed = new Set(Object.keys(project));
  for (const name of needed) {
    const isPossible = (version: number): boolean =>
      solver.check({ assume: [installed(name, version)] }).status === "sat";
    versions[name] = versionsOf(registry, name).find(isPossible) as number;
    solver.assert(installed(name, versions[name]));
    for (const dependency in registry[name][versions[name]]) needed.add(dependency);
  }
  return { versions };
}

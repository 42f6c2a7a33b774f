import { SatSolver } from "@modulo-smt/sat-core";
import { Bool, type Term } from "@modulo-smt/terms";
import { toCnf } from "./cnf.js";
import type { Domain } from "./domains.js";
import type { Group } from "./groups.js";
import { encodeSmallDomain } from "./small-domain.js";
import type { Encoding, Translation } from "./translation.js";

/** A group that is to become bits. */
export interface Widths {
  readonly group: Group;
  readonly full: number;
  readonly known: ReadonlyMap<Term, Domain>;
}

/** Formulas with no atom left, and the encodings that read a model from them. */
export interface Outcome {
  readonly assertions: Term[];
  readonly encodings: ReadonlyMap<Group, Encoding>;
}

/** A search here cannot be paused, so all rounds together get this much work. */
const MAX_WORK = 30_000_000;

/**
 * Solves with one bit per variable first. A narrow group's circuits hang on a selector, so a refutation tells
 * which groups to widen, and one that needs no selector is final. Gives `undefined` if that settles nothing.
 * `scopes` are the engine's own selectors, which are assumed true.
 */
export function grow(
  translation: Translation,
  groups: readonly Widths[],
  scopes: readonly Term[],
  substitute: (encodings: ReadonlyMap<Group, Encoding>) => Term[],
): Outcome | undefined {
  const { terms } = translation;
  const states = groups.map((widths) => narrow(translation, widths, 1));
  for (let work = MAX_WORK; states.some(({ selector }) => selector !== undefined); ) {
    translation.count("rounds");
    const encodings = new Map(states.map(({ widths, encoding }) => [widths.group, encoding]));
    const assertions = substitute(encodings);
    const { variableCount, clauses, constants } = toCnf(terms, assertions.concat(scopes));
    const sat = new SatSolver();
    while (sat.variableCount < variableCount) sat.newVariable();
    for (const clause of clauses) sat.addClause(clause);
    const literals = states.map(({ selector }) =>
      selector === undefined ? undefined : constants.get(selector),
    );
    const result = sat.solve(
      literals.filter((literal) => literal !== undefined),
      work,
    );
    work -= sat.statistics().work;
    if (result === "sat") {
      for (const [constant, literal] of constants) {
        if (!translation.batch.isFrozen(constant))
          assertions.push(sat.value(literal) > 0 ? constant : terms.not(constant));
      }
      return { assertions, encodings };
    }
    if (result === "paused") return undefined;
    const failed = new Set<number | undefined>(sat.failedAssumptions());
    // The engine may later switch a scope off, and the refutation says nothing about that.
    if (failed.size === 0) return scopes.length > 0 ? undefined : { assertions: [terms.false], encodings };
    states.forEach(({ widths, width }, index) => {
      if (failed.has(literals[index])) states[index] = narrow(translation, widths, 2 * width);
    });
  }
  const encodings = new Map(states.map(({ widths, encoding }) => [widths.group, encoding]));
  return { assertions: substitute(encodings), encodings };
}

function narrow(
  translation: Translation,
  widths: Widths,
  width: number,
): { widths: Widths; width: number; encoding: Encoding; selector?: Term } {
  const { terms } = translation;
  const { group, full, known } = widths;
  const isExact = width >= full || known.size === group.variables.length;
  const encoding = encodeSmallDomain(translation, group, Math.min(width, full), known);
  if (isExact) return { widths, width, encoding };
  const selector = terms.fresh("narrow", Bool);
  const formulas = encoding.formulas.map(() => terms.fresh("atom", Bool));
  const constraints = formulas.map((atom, index) =>
    terms.or([terms.not(selector), terms.equal(atom, encoding.formulas[index])]),
  );
  return { widths, width, selector, encoding: { ...encoding, formulas, constraints } };
}

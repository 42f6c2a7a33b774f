import {
  BacktrackableList,
  type Literal,
  negate,
  type TheoryHost,
  type TheoryPlugin,
  type TheorySolver,
} from "@modulo-smt/plugin-api";
import { confinements } from "./matching.js";
import { isAssignment, rowsOf, signature } from "./signature.js";

export { allDifferent } from "./signature.js";

/** The all-different constraint, with matching-based filtering. */
export default function matching(): TheoryPlugin {
  return { name: "all-different", signature, create };
}

function create(host: TheoryHost): TheorySolver {
  const { terms } = host;
  const constraints: { literal: Literal; holds: Literal[][] }[] = [];
  const reasons = new BacktrackableList<Literal[]>(host.trail);
  const isTrue = (literal: Literal) => host.truthOf(literal) === 1;

  /** Bars the values that a group of cells uses up from all other cells. Returns false after a conflict. */
  function filter(literal: Literal, holds: Literal[][]): boolean {
    const domains = holds.map((row) => [...row.keys()].filter((value) => !isTrue(negate(row[value]))));
    host.spend(holds.length ** 2 * holds[0].length);
    for (const { cells, values } of confinements(domains)) {
      const excluded = [...cells].flatMap((cell) => holds[cell].filter((_, value) => !values.has(value)));
      const reason = [literal, ...excluded.map(negate)];
      if (values.size < cells.size) {
        host.conflict(reason);
        return false;
      }
      const others = holds.filter((_, cell) => !cells.has(cell));
      for (const barred of others.flatMap((row) => [...values].map((value) => negate(row[value])))) {
        if (isTrue(barred)) continue;
        reasons.push(reason);
        if (!host.imply(barred, reasons.items.length - 1)) return false;
      }
    }
    return true;
  }

  return {
    registerAtom(atom, literal) {
      const cells = terms.arguments(atom).map((formula) => host.watch(formula));
      const holds = rowsOf(cells, Number(terms.operator(atom).indices[0]));
      constraints.push({ literal, holds });
      // One value per cell is a job for plain clauses.
      for (const row of holds) {
        host.addLemma([negate(literal), ...row]);
        row.forEach((first, value) => {
          for (const second of row.slice(value + 1)) host.addLemma([literal, first, second].map(negate));
        });
      }
    },

    check(effort) {
      for (const { literal, holds } of constraints) {
        if (isTrue(literal)) {
          if (!filter(literal, holds)) return;
        } else if (effort === "final" && isAssignment(holds.map((row) => row.map(isTrue)))) {
          // A denied constraint is rare, so it is only tested at the end.
          return host.conflict(
            [literal, ...holds.flat()].map((each) => (isTrue(each) ? each : negate(each))),
          );
        }
      }
    },

    explain: (token, literals) => void literals.push(...reasons.items[token]),
  };
}

import {
  type Literal,
  negate,
  type TheoryHost,
  type TheoryPlugin,
  type TheorySolver,
} from "@modulo-smt/plugin-api";
import { createSolver } from "@modulo-smt/solver";
import type { Term } from "@modulo-smt/terms";
import { holds, type Situation, type Statement, signature, world } from "./signature.js";

export {
  both,
  box,
  holds,
  Modal,
  neg,
  prop,
  type Situation,
  type Statement,
  World,
  world,
} from "./signature.js";

/** The modal logic K, decided as in KSAT: the theory solver is the whole solver again, one box deeper. */
export default function modalLogic(): TheoryPlugin {
  return { name: "modal-logic", signature, create };
}

/** A proposition or a box at some world. */
interface Atom {
  statement: Statement;
  literal: Literal;
}

function create(host: TheoryHost): TheorySolver {
  const { terms } = host;
  const atomsAt = new Map<Term, Atom[]>();
  const situations = new Map<Term, Situation>();
  const isTrue = ({ literal }: Atom) => host.truthOf(literal) === 1;
  // One nested solver serves every query, so what it learns about a successor carries over.
  const nested = createSolver({ theories: [modalLogic()] });
  const next = world("next");

  /** A successor for each false box, in which its body fails and those of all true boxes hold. */
  function witnesses(atoms: Atom[]): Situation[] | undefined {
    const boxes = atoms.flatMap((atom) => {
      if (atom.statement.kind !== "box") return [];
      const body = holds(next, atom.statement.parts[0]);
      return isTrue(atom)
        ? { met: true, demand: body, literal: atom.literal }
        : { met: false, demand: body.not(), literal: negate(atom.literal) };
    });
    const successors: Situation[] = [];
    for (const failing of boxes.filter(({ met }) => !met)) {
      const involved = [failing, ...boxes.filter(({ met }) => met)];
      const result = nested.check({ assume: involved.map(({ demand }) => demand) });
      if (result.status === "sat") {
        successors.push(result.model.get(next));
        continue;
      }
      if (result.status === "unknown") host.giveUp(result.message);
      else {
        // The false box stays even if the core lacks it: without it no successor would have to exist.
        const culprits = involved.filter((each) => each === failing || result.core.includes(each.demand));
        host.conflict(culprits.map(({ literal }) => literal));
      }
      return undefined;
    }
    return successors;
  }

  return {
    registerAtom(atom, literal) {
      const [situation, formula] = terms.arguments(atom);
      const statement = terms.is(atom, holds.operator)
        ? (terms.value(formula) as Statement | undefined)
        : undefined;
      if (!statement) return host.refuse("modal-logic decides only `holds` of a formula that is written out");
      atomsAt.set(situation, [...(atomsAt.get(situation) ?? []), { statement, literal }]);
    },

    check(effort) {
      if (effort !== "final") return;
      for (const [situation, atoms] of atomsAt) {
        const successors = witnesses(atoms);
        if (!successors) return;
        const props = atoms
          .filter(isTrue)
          .flatMap(({ statement }) => (statement.kind === "prop" ? statement.name : []));
        situations.set(situation, { props, successors });
      }
    },

    value: (term) => situations.get(term),
  };
}

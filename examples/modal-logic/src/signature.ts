import type { Signature } from "@modulo-smt/plugin-api";
import {
  Bool,
  constant,
  defineFunction,
  Expression,
  quoteSymbol,
  Sort,
  type Theory,
} from "@modulo-smt/terms";

const theory: Theory = { name: "modal-logic", package: "modulo-example-modal-logic" };

/** A formula of the modal logic K. */
export type Statement = { kind: "prop"; name: string } | { kind: "box" | "neg" | "both"; parts: Statement[] };

/** A world of a Kripke model: the propositions that are true in it, and the worlds that it sees. */
export interface Situation {
  props: string[];
  successors: Situation[];
}

function spell(statement: Statement): string {
  if (statement.kind === "prop") return `(_ prop ${quoteSymbol(statement.name)})`;
  return `(${statement.kind} ${statement.parts.map(spell).join(" ")})`;
}

function isTrueIn(world: Situation, statement: Statement): boolean {
  if (statement.kind === "prop") return world.props.includes(statement.name);
  const [first] = statement.parts;
  if (statement.kind === "box") return world.successors.every((next) => isTrueIn(next, first));
  return statement.kind === "neg"
    ? !isTrueIn(world, first)
    : statement.parts.every((part) => isTrueIn(world, part));
}

/**
 * Modal formulas cannot be of sort Bool, because the truth of a box does not follow from that of its body.
 * They are values of their own sort. With `toValue`, the engine folds each one into a single literal.
 */
export const Modal = new Sort<Expression<Statement, Statement>>({
  name: "Modal",
  theory,
  expression: Expression,
  valueAt: (index) => ({ kind: "prop", name: `p${index}` }),
  toValue: (statement) => statement,
  keyOf: spell,
  print: spell,
});

/** Any world is some number: its two low bits are `p0` and `p1`, and each higher bit is a successor. */
function worldAt(index: number): Situation {
  const bits = [...Array(32).keys()].filter((bit) => (index >>> bit) & 1);
  return {
    props: bits.filter((bit) => bit < 2).map((bit) => `p${bit}`),
    successors: bits.filter((bit) => bit >= 2).map((bit) => worldAt(bit - 2)),
  };
}

/** The worlds, each with all that can be seen from it. */
export const World = new Sort<Expression<Situation, never>>({
  name: "World",
  theory,
  expression: Expression,
  valueAt: worldAt,
  keyOf: (world) => JSON.stringify(world),
  print: (world) => `(as ${quoteSymbol(`@${JSON.stringify(world)}`)} World)`,
});

const unary = (kind: "box" | "neg") =>
  defineFunction({
    name: kind,
    theory,
    domain: [Modal],
    range: Modal,
    evaluate: (parts) => ({ kind, parts: [...parts] }),
  });

/** The unknown world with this name. */
export const world = (name: string) => constant(name, World);
/** A proposition. */
export const prop = (name: string) => Modal.from({ kind: "prop", name });
/** It is true in every successor. */
export const box = unary("box");
/** It is not true. */
export const neg = unary("neg");
/** Both are true. */
export const both = defineFunction({
  name: "both",
  theory,
  domain: [Modal, Modal],
  range: Modal,
  evaluate: (parts) => ({ kind: "both" as const, parts: [...parts] }),
});

/** The statement is true in the world. */
export const holds = defineFunction({
  name: "holds",
  theory,
  domain: [World, Modal],
  range: Bool,
  evaluate: ([situation, statement]) => isTrueIn(situation, statement),
  // Hands the connectives to the SAT search, which leaves propositions and outermost boxes as atoms.
  simplify(terms, [situation, literal]): number | undefined {
    const statement = terms.value(literal) as Statement | undefined;
    if (statement?.kind !== "neg" && statement?.kind !== "both") return undefined;
    const parts = statement.parts.map((part) =>
      terms.apply(holds.operator, [situation, terms.literal(Modal, part)]),
    );
    return statement.kind === "neg" ? terms.not(parts[0]) : terms.and(parts);
  },
});

export const signature: Signature = {
  theory,
  sorts: [World, Modal],
  operators: [holds.operator, box.operator, neg.operator, both.operator],
  readTerm(terms, { name, indices }, args) {
    if (name !== "prop" || indices.length !== 1 || args.length > 0) return undefined;
    return terms.literal(Modal, { kind: "prop", name: String(indices[0]) });
  },
};

import type { Signature } from "@modulo-smt/plugin-api";
import { Bool, constant, defineFunction, Expression, Sort, type Theory } from "@modulo-smt/terms";

const theory: Theory = { name: "reachability", package: "modulo-example-reachability" };

/**
 * The nodes of a graph without cycles. The value of a node is the set of nodes that it reaches, as a bit
 * mask. That gives `reaches` one fixed meaning, set inclusion, and every acyclic graph can be drawn this way.
 */
export const Node = /* @__PURE__ */ new Sort<Expression<bigint, never>>({
  name: "Node",
  theory,
  expression: Expression,
  valueAt: (index) => BigInt(index),
  print: (reached) => `(as @Node_${reached} Node)`,
});

/** The unknown node with this name. */
export const node = (name: string) => constant(name, Node);

/** A path, perhaps an empty one, leads from the first node to the second. */
export const reaches = /* @__PURE__ */ defineFunction({
  name: "reaches",
  theory,
  domain: [Node, Node],
  range: Bool,
  evaluate: ([from, to]) => (from | to) === from,
  simplify: (terms, [from, to]) => (from === to ? terms.true : undefined),
});

export const signature: Signature = { theory, sorts: [Node], operators: [reaches.operator] };

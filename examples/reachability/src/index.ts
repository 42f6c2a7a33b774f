import {
  BacktrackableMap,
  type Literal,
  negate,
  type TheoryHost,
  type TheoryPlugin,
  type TheorySolver,
} from "@modulo-smt/plugin-api";
import type { Term } from "@modulo-smt/terms";
import { reaches, signature } from "./signature.js";

export { Node, node, reaches } from "./signature.js";

/** A `reaches` atom. While its literal is true, it is an edge of the graph. */
interface Edge {
  from: Term;
  to: Term;
  literal: Literal;
}

/** Reachability in acyclic graphs, with the sort `Node` and the predicate `reaches`. */
export default function reachability(): TheoryPlugin {
  return { name: "reachability", signature, sharing: {}, create };
}

function create(host: TheoryHost): TheorySolver {
  const { terms } = host;
  const atoms = new Map<Literal, Edge>();
  const edgesFrom = new BacktrackableMap<Term, Edge[]>(host.trail);
  const paths = new BacktrackableMap<Literal, Literal[]>(host.trail);
  const bits = new Map<Term, bigint>();

  /** Every node that `start` reaches, with the literals of a shortest path to it. */
  function explore(start: Term): Map<Term, Literal[]> {
    const reached = new Map<Term, Literal[]>([[start, []]]);
    for (const [from, path] of reached) {
      for (const { to, literal } of edgesFrom.get(from) ?? []) {
        if (!reached.has(to)) reached.set(to, [...path, literal]);
      }
    }
    host.spend(10 * reached.size);
    return reached;
  }

  function reachedSet(start: Term): bigint {
    let set = 0n;
    for (const term of explore(start).keys()) {
      const bit = bits.get(term) ?? 1n << BigInt(bits.size);
      bits.set(term, bit);
      set |= bit;
    }
    return set;
  }

  return {
    registerAtom(atom, literal) {
      const [from, to] = terms.arguments(atom);
      if (terms.is(atom, reaches.operator)) return void atoms.set(literal, { from, to, literal });
      // With no cycles, two nodes are equal exactly when each reaches the other.
      const forth = host.literalOf(terms.apply(reaches.operator, [from, to]));
      const back = host.literalOf(terms.apply(reaches.operator, [to, from]));
      host.addLemma([negate(literal), forth]);
      host.addLemma([negate(literal), back]);
      host.addLemma([literal, negate(forth), negate(back)]);
    },

    assertLiteral(literal) {
      const edge = atoms.get(literal);
      if (edge) edgesFrom.set(edge.from, [...(edgesFrom.get(edge.from) ?? []), edge]);
    },

    // Implies every atom that a path makes true. If one is false already, the engine sees the conflict.
    check() {
      const explored = new Map<Term, Map<Term, Literal[]>>();
      for (const { from, to, literal } of atoms.values()) {
        if (host.truthOf(literal) === 1) continue;
        const reached = explored.get(from) ?? explore(from);
        explored.set(from, reached);
        const path = reached.get(to);
        if (!path) continue;
        // A path found later might use literals that came later, so this one is kept.
        paths.set(literal, path);
        if (!host.imply(literal, literal)) return;
      }
    },

    explain: (literal, reasons) => void reasons.push(...(paths.get(literal) ?? [])),
    value: reachedSet,
    sharing: { addTerm() {}, classOf: reachedSet },
  };
}

import type { Literal, TheoryHost } from "@modulo-smt/plugin-api";
import type { Term } from "@modulo-smt/terms";
import type { ProofListener } from "./graph/explainer.js";
import type { Graph } from "./graph/graph.js";
import { TERM } from "./graph/layout.js";
import type { Node } from "./graph/nodes.js";
import { NONE } from "./graph/stack.js";
import { TripleTable } from "./graph/table.js";

/** When proof steps become lemmas. 0 turns a kind off. */
export interface LemmaThresholds {
  readonly ackermann: number;
  readonly transitivity: number;
}

/**
 * Dynamic Ackermann and transitivity lemmas (Bjørner and de Moura). Some problems have only exponential
 * proofs over their own atoms. So a step that explanations keep taking becomes a clause, whose new atoms
 * the search can then learn about. Lemmas relate existing terms only, so there are finitely many.
 */
export class DynamicLemmas implements ProofListener {
  ackermannLemmas = 0;
  transitivityLemmas = 0;
  private readonly host: TheoryHost;
  private readonly graph: Graph;
  private readonly thresholds: LemmaThresholds;
  /** From a step to its place in `uses`. A congruence has `NONE` for its middle node. */
  private steps: TripleTable | undefined;
  private readonly uses: number[] = [];
  /** Triples of nodes, as in `steps`, that have reached their threshold. */
  private readonly due: Node[] = [];
  /** Conclusions that are to become shortcuts once they are registered. */
  private readonly conclusions: Literal[] = [];

  constructor(host: TheoryHost, graph: Graph, thresholds: LemmaThresholds) {
    this.host = host;
    this.graph = graph;
    this.thresholds = thresholds;
  }

  congruence(left: Node, right: Node): void {
    this.count(left, NONE, right, this.thresholds.ackermann);
  }

  transitivity(from: Node, via: Node, to: Node): void {
    this.count(from, via, to, this.thresholds.transitivity);
  }

  /** Adds the lemmas that are due. */
  flush(): void {
    const { due, conclusions, graph } = this;
    while (conclusions.length > 0) {
      const atom = graph.atomOf(conclusions.pop() as Literal);
      if (atom !== NONE) graph.atoms.makeShortcut(atom);
    }
    while (due.length > 0) {
      const nodes = graph.nodes.records;
      const right = nodes[(due.pop() as Node) + TERM];
      const via = due.pop() as Node;
      const left = nodes[(due.pop() as Node) + TERM];
      if (left === NONE || this.host.terms.isBool(left)) continue;
      if (via === NONE) this.addAckermann(left, right);
      else this.addTransitivity(left, nodes[via + TERM], right);
    }
  }

  private count(left: Node, via: Node, right: Node, threshold: number): void {
    if (threshold === 0) return;
    const { uses } = this;
    this.steps ??= new TripleTable();
    const step = this.steps.intern(via, Math.min(left, right), Math.max(left, right), uses.length);
    if (step === uses.length) uses.push(0);
    if (++uses[step] === threshold) this.due.push(left, via, right);
  }

  private addAckermann(left: Term, right: Term): void {
    const { host } = this;
    const { terms } = host;
    if (terms.arguments(left).some((argument) => terms.isBool(argument))) return;
    const lemma = [this.conclude(left, right)];
    for (let index = 0; index < terms.arity(left); index++) {
      const one = terms.argument(left, index);
      const other = terms.argument(right, index);
      if (one !== other) lemma.push(this.conclude(one, other) ^ 1);
    }
    host.addLemma(lemma);
    this.ackermannLemmas++;
  }

  private addTransitivity(from: Term, via: Term, to: Term): void {
    const { host } = this;
    host.addLemma([this.conclude(from, to), host.equality(from, via) ^ 1, host.equality(via, to) ^ 1]);
    this.transitivityLemmas++;
  }

  private conclude(left: Term, right: Term): Literal {
    const literal = this.host.equality(left, right);
    this.conclusions.push(literal);
    this.host.bump(literal);
    return literal;
  }
}

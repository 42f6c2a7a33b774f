import type { Effort, Literal, TheoryHost, TheorySolver } from "@modulo-smt/plugin-api";
import type { Term } from "@modulo-smt/terms";
import type { EqualityGraph, GraphExtension } from "@modulo-smt/theory-euf";
import { ConstantArrays } from "./constant-arrays.js";
import { Extensionality } from "./extensionality.js";
import { ArrayModel } from "./model.js";
import { ARRAYS, arrayOperatorOf, isArraySort } from "./operators.js";
import { ReadOverWrite } from "./read-over-write.js";
import { type Cell, EVERYWHERE, Snapshot } from "./snapshot.js";

/** Arrays on the e-graph. It keeps no state per level: each check looks at the classes as they are. */
export class ArraySolver implements TheorySolver, GraphExtension {
  readonly theory = ARRAYS;
  private readonly host: TheoryHost;
  private readonly graph: EqualityGraph;
  private readonly arrays: Term[] = [];
  private readonly stores: Term[] = [];
  private readonly cells: Cell[] = [];
  private readonly readOverWrite: ReadOverWrite;
  private readonly constantArrays: ConstantArrays;
  private readonly extensionality: Extensionality;
  private model: ArrayModel | undefined;
  private checks = 0;

  constructor(host: TheoryHost, graph: EqualityGraph) {
    this.host = host;
    this.graph = graph;
    this.readOverWrite = new ReadOverWrite(host, graph);
    this.constantArrays = new ConstantArrays(host, graph);
    this.extensionality = new Extensionality(host, graph);
    graph.extend(this);
  }

  onTerm(term: Term): void {
    const { terms } = this.host;
    if (isArraySort(terms.sort(term))) this.arrays.push(term);
    const operator = arrayOperatorOf(terms, term);
    if (operator === undefined) return;
    const [first, index, value] = terms.arguments(term);
    if (operator === "select") this.cells.push({ array: first, index, value: term, isRead: true });
    else if (operator === "const")
      this.cells.push({ array: term, index: EVERYWHERE, value: first, isRead: false });
    else {
      this.stores.push(term);
      this.cells.push({ array: term, index, value, isRead: false });
    }
  }

  onEquality(left: Term, right: Term, literal: Literal): void {
    this.extensionality.addEquality(left, right, literal);
  }

  /** Only indices must stay apart. Arrays and elements that happen to be equal do no harm. */
  observes(_term: Term, index: number): boolean {
    return index === 1;
  }

  check(effort: Effort): void {
    if (effort === "partial") return;
    const { host, extensionality } = this;
    const snapshot = new Snapshot(host.terms, this.graph, this.arrays, this.stores, this.cells);
    this.checks++;
    if (
      this.readOverWrite.check(snapshot) &&
      this.constantArrays.check(snapshot) &&
      extensionality.check(snapshot)
    ) {
      this.model = new ArrayModel(host.terms, snapshot, extensionality.apart);
    }
    host.spend(10 * (snapshot.storeGraph.work + this.cells.length));
  }

  value(term: Term, valueFor: (term: Term) => unknown): unknown {
    return this.graph.has(term) ? this.model?.value(term, valueFor) : undefined;
  }

  statistics(): Record<string, number> {
    return {
      checks: this.checks,
      readOverWriteLemmas: this.readOverWrite.lemmas,
      constantLemmas: this.constantArrays.lemmas,
      extensionalityLemmas: this.extensionality.lemmas,
      splits: this.extensionality.splits,
    };
  }
}

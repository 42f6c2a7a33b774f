import type { Literal, Sharing, TheoryHost } from "@modulo-smt/plugin-api";
import type { Term } from "@modulo-smt/terms";
import type { Graph } from "./graph/graph.js";
import { NEXT, OWNER, ROOT, SHARED, TERM, USERS } from "./graph/layout.js";
import type { Node } from "./graph/nodes.js";
import { NONE } from "./graph/stack.js";
import { type Intake, KEPT_APART } from "./intake.js";

/**
 * The e-graph's side of a combination. Each class keeps one of its shared members, and when two such
 * classes merge, those two are a deduced equality. Its token is the complement of its place in `deduced`.
 */
export class GraphSharing implements Sharing {
  /** Pairs of equal shared nodes. */
  readonly deduced: Node[] = [];
  /** Whether any term is shared. */
  isActive = false;
  private reported = 0;
  private readonly arrivals: Node[] = [];
  private arrivalsDone = 0;
  /** The roots whose `SHARED` has been set. */
  private readonly marked: Node[] = [];
  /** Per level, the four counts above at its start. A level that is missing began before any sharing. */
  private readonly levels: number[] = [];
  private level = 0;
  /** Per root, the `USERS` of all its members, as of `usersVersion`. */
  private readonly users = new Map<Node, number>();
  private usersVersion = NONE;
  private readonly host: TheoryHost;
  private readonly graph: Graph;
  private readonly intake: Intake;

  constructor(host: TheoryHost, graph: Graph, intake: Intake) {
    this.host = host;
    this.graph = graph;
    this.intake = intake;
  }

  addTerm(term: Term): void {
    const node = this.intake.addValue(term);
    const nodes = this.graph.nodes.records;
    // The other theory takes its values from an extension, which must honour `classOf`.
    if (nodes[node + OWNER] !== NONE) nodes[node + USERS] |= KEPT_APART;
    this.forgetUsers();
    this.arrivals.push(node);
    this.isActive = true;
  }

  classOf(term: Term): number {
    return this.graph.nodes.records[this.intake.find(term) + ROOT];
  }

  /** The theory of the sort sees every disequality itself, so only congruence depends on its choice. */
  needsDistinctValue(term: Term): boolean {
    return this.usersOf(this.classOf(term)) !== 0;
  }

  deduce(): void {
    const nodes = this.graph.nodes.records;
    const { arrivals, deduced } = this;
    for (; this.arrivalsDone < arrivals.length; this.arrivalsDone++) {
      const node = arrivals[this.arrivalsDone];
      this.join(nodes[node + ROOT], node);
    }
    while (this.reported < deduced.length) {
      const index = this.reported;
      this.reported += 2;
      this.host.implyEquality(nodes[deduced[index] + TERM], nodes[deduced[index + 1] + TERM], ~index);
    }
  }

  assertEquality(left: Term, right: Term, premise: Literal): void {
    const { intake } = this;
    this.graph.give({
      left: intake.addValue(left),
      right: intake.addValue(right),
      premise,
      extension: NONE,
      token: 0,
    });
  }

  /** Notes that a shared node is in the class of this root. */
  join(root: Node, shared: Node): void {
    const nodes = this.graph.nodes.records;
    const known = nodes[root + SHARED];
    if (known === NONE) {
      nodes[root + SHARED] = shared;
      this.marked.push(root);
    } else if (known !== shared) this.deduced.push(known, shared);
  }

  /** The `USERS` of all members of a class. */
  usersOf(root: Node): number {
    const nodes = this.graph.nodes.records;
    if (nodes[root + NEXT] === root) return nodes[root + USERS];
    const version = this.graph.classes.merges + this.graph.nodes.size;
    if (version !== this.usersVersion) this.users.clear();
    this.usersVersion = version;
    let users = this.users.get(root);
    if (users === undefined) {
      users = nodes[root + USERS];
      for (let node = nodes[root + NEXT]; node !== root; node = nodes[node + NEXT])
        users |= nodes[node + USERS];
      this.users.set(root, users);
    }
    return users;
  }

  /** Tells that the users of some class have changed without a merge or a new node. */
  forgetUsers(): void {
    this.usersVersion = NONE;
  }

  openLevel(): void {
    const { levels } = this;
    if (this.isActive) {
      while (levels.length < 4 * this.level) levels.push(0);
      levels.push(this.deduced.length, this.reported, this.arrivalsDone, this.marked.length);
    }
    this.level++;
  }

  backtrack(level: number): void {
    this.forgetUsers();
    if (level >= this.level) return;
    this.level = level;
    if (!this.isActive) return;
    const { levels, marked, deduced } = this;
    while (levels.length < 4 * level + 4) levels.push(0);
    const start = 4 * level;
    while (deduced.length > levels[start]) deduced.pop();
    this.reported = levels[start + 1];
    this.arrivalsDone = levels[start + 2];
    while (marked.length > levels[start + 3])
      this.graph.nodes.records[(marked.pop() as Node) + SHARED] = NONE;
    while (levels.length > start) levels.pop();
  }
}

import { arithmetic, linearForm, Real } from "@modulo-smt/arith";
import {
  BacktrackableList,
  BacktrackableValue,
  type Effort,
  isPositive,
  type Literal,
  negate,
  type TheoryHost,
  type TheoryPlugin,
  type TheorySolver,
} from "@modulo-smt/plugin-api";
import { Rational, type Term } from "@modulo-smt/terms";
import { canonize, type Derived, ONE, type SolvedForm, type Sum, solve } from "./solved-form.js";

/** Linear equations and disequations over the reals, by Shostak's method. It refuses all other arithmetic. */
export default function shostak(): TheoryPlugin {
  // With these two hooks off, the engine neither solves equations itself nor turns them into bounds.
  const { expandEquality: _, ...signature } = { ...arithmetic, solve: () => undefined };
  return { name: "shostak", signature, create: (host) => new ShostakSolver(host) };
}

class ShostakSolver implements TheorySolver {
  private readonly host: TheoryHost;
  /** Per positive literal, the sum that it says is zero. */
  private readonly atoms = new Map<Literal, Sum>();
  /** The unknowns of all atoms, numbered from 1. */
  private readonly unknowns = new Map<Term, number>();
  private readonly asserted: BacktrackableList<Literal>;
  /** The solved form of the equations among the first `count` asserted literals. */
  private readonly state: BacktrackableValue<{ solved: SolvedForm; count: number }>;
  private point = new Map<Term, Rational>();

  constructor(host: TheoryHost) {
    this.host = host;
    this.asserted = new BacktrackableList(host.trail);
    this.state = new BacktrackableValue<{ solved: SolvedForm; count: number }>(host.trail, {
      solved: new Map(),
      count: 0,
    });
  }

  registerAtom(atom: Term, literal: Literal): void {
    const { terms } = this.host;
    const isLinearReal = (term: Term) =>
      terms.sort(term).is(Real) && terms.operator(term).theory?.name !== arithmetic.theory.name;
    const form =
      terms.kind(atom) === "equal"
        ? linearForm(terms, terms.argument(atom, 0), terms.argument(atom, 1))
        : undefined;
    if (form === undefined || !form.unknowns.every(isLinearReal)) {
      this.host.refuse(
        "The Shostak plugin decides only linear equations over the reals. Use lra() or lia() instead",
      );
      return;
    }
    const sum = new Map(form.unknowns.map((unknown, index) => [unknown, form.coefficients[index]]));
    if (form.constant.sign !== 0) sum.set(ONE, form.constant);
    this.atoms.set(literal, sum);
    for (const unknown of form.unknowns)
      if (!this.unknowns.has(unknown)) this.unknowns.set(unknown, this.unknowns.size + 1);
  }

  assertLiteral(literal: Literal): void {
    if (this.atoms.has(isPositive(literal) ? literal : negate(literal))) this.asserted.push(literal);
  }

  check(effort: Effort): void {
    const literals = this.asserted.items;
    let { solved, count } = this.state.get();
    if (effort === "partial" && count === literals.length) return;
    for (const literal of literals.slice(count).filter(isPositive)) {
      const equation = this.canonical(literal, solved);
      const next = solve(equation, solved);
      if (next === undefined) {
        this.host.conflict([...equation.reasons]);
        return;
      }
      solved = next;
    }
    this.state.set({ solved, count: literals.length });
    // The theory is convex, so the disequations can be tested one at a time.
    const disequations = literals
      .filter((literal) => !isPositive(literal))
      .map((literal) => this.canonical(literal, solved));
    const violated = disequations.find(({ sum }) => sum.size === 0);
    if (violated !== undefined) this.host.conflict([...violated.reasons]);
    else if (effort === "final") this.choosePoint(disequations);
  }

  value(term: Term): Rational | undefined {
    if (!this.unknowns.has(term)) return undefined;
    const definition = this.state.get().solved.get(term);
    return definition === undefined ? this.point.get(term) : this.evaluate(definition.sum);
  }

  private canonical(literal: Literal, solved: SolvedForm): Derived {
    const sum = this.atoms.get(isPositive(literal) ? literal : negate(literal)) as Sum;
    this.host.spend(100 * (sum.size + solved.size));
    return canonize({ sum, reasons: new Set([literal]) }, solved);
  }

  /** With the i-th unknown at tⁱ, each disequation is a nonzero polynomial in t, so only finitely many t fail. */
  private choosePoint(disequations: readonly Derived[]): void {
    for (let base = 0n; ; base++) {
      this.point = new Map([[ONE, Rational.ONE]]);
      for (const [unknown, power] of this.unknowns)
        this.point.set(unknown, Rational.of(base ** BigInt(power)));
      if (disequations.every(({ sum }) => this.evaluate(sum).sign !== 0)) return;
    }
  }

  private evaluate(sum: Sum): Rational {
    let total = Rational.ZERO;
    for (const [unknown, factor] of sum) total = total.add(factor.mul(this.point.get(unknown) as Rational));
    return total;
  }
}

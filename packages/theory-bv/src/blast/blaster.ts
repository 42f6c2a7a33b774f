import type { Term, TermStore } from "@modulo-smt/terms";
import { baseOf, coefficientOf } from "../rewrite/sums.js";
import { indexOf, nameOf, numberOf, widthOf } from "../rewrite/words.js";
import { widthOfSort } from "../sort.js";
import {
  type Addend,
  addAll,
  all,
  type Bits,
  complement,
  constantBits,
  divide,
  equal,
  less,
  multiples,
  multiply,
  shift,
} from "./circuits.js";
import { FALSE, type Gates, TRUE, type Wire } from "./gates.js";

/**
 * Translates simplified terms to circuits. A formula is one wire. Conditions are translated too, so that
 * bit-level simplification sees through them; whatever belongs to another theory becomes an input.
 */
export class Blaster {
  private readonly results = new Map<Term, Bits>();
  /** The terms that contain an application of another theory. */
  private readonly mixed = new Set<Term>();
  private readonly terms: TermStore;
  private readonly gates: Gates;
  private readonly expose: (term: Term, bits: Bits) => void;

  /** `expose` is told of the inputs, and of the conditions that the engine has to know. */
  constructor(terms: TermStore, gates: Gates, expose: (term: Term, bits: Bits) => void) {
    this.terms = terms;
    this.gates = gates;
    this.expose = expose;
  }

  known(term: Term): Bits | undefined {
    return this.results.get(term);
  }

  /** Translates a term. Once `shouldStop` holds it gives up, keeping the finished subterms for the next call. */
  blast(root: Term, shouldStop?: () => boolean): Bits | undefined {
    const { terms, results, mixed } = this;
    const pending = [root];
    while (pending.length > 0) {
      const height = pending.length;
      const term = pending[height - 1];
      if (results.has(term)) {
        pending.pop();
        continue;
      }
      const operands = this.operands(term);
      if (operands === undefined) {
        if (terms.kind(term) !== "constant") mixed.add(term);
        results.set(term, this.unknown(term));
        continue;
      }
      for (let index = operands.length - 1; index >= 0; index--) {
        if (!results.has(operands[index])) pending.push(operands[index]);
      }
      if (pending.length > height) continue;
      const args = operands.map((operand) => results.get(operand) as Bits);
      if (mixed.size > 0 && operands.some((operand) => mixed.has(operand))) mixed.add(term);
      results.set(term, this.translate(term, args));
      // The other theories learn of their terms within a condition only through the engine.
      if (terms.kind(term) === "ite" && mixed.has(operands[0])) this.expose(operands[0], args[0]);
      if (shouldStop?.()) break;
    }
    return results.get(root);
  }

  /** The terms whose circuits this one's is made of, or `undefined` if the theory does not interpret it. */
  private operands(term: Term): Term[] | undefined {
    const terms = this.terms;
    switch (terms.kind(term)) {
      case "constant":
      case "distinct":
        return undefined;
      case "equal": {
        const left = terms.argument(term, 0);
        return terms.isBool(left) || widthOfSort(terms.sort(left)) > 0 ? terms.arguments(term) : undefined;
      }
      case "application": {
        const name = nameOf(terms, term);
        if (name === "bvadd") return terms.arguments(term).map((summand) => baseOf(terms, summand));
        return name === undefined ? undefined : terms.arguments(term);
      }
      default:
        return terms.arguments(term);
    }
  }

  private unknown(term: Term): Bits {
    const { terms, gates } = this;
    const bits: Wire[] = [];
    for (let count = terms.isBool(term) ? 1 : widthOf(terms, term); count > 0; count--)
      bits.push(gates.input());
    this.expose(term, bits);
    return bits;
  }

  private translate(term: Term, args: Bits[]): Bits {
    const { terms, gates } = this;
    const a = args[0];
    switch (terms.kind(term)) {
      case "literal":
        if (terms.isBool(term)) return [term === terms.true ? TRUE : FALSE];
        return constantBits(numberOf(terms, term) as bigint, widthOf(terms, term));
      case "not":
        return complement(a);
      case "and":
        return [all(gates, args.flat())];
      case "or":
        return [all(gates, complement(args.flat())) ^ 1];
      case "equal":
        return [equal(gates, a, args[1])];
      case "ite":
        return args[1].map((wire, index) => gates.choice(a[0], wire, args[2][index]));
      default:
        return this.translateApplication(term, args);
    }
  }

  private translateApplication(term: Term, args: Bits[]): Bits {
    const { terms, gates } = this;
    const a = args[0];
    const b = args[args.length - 1];
    const name = nameOf(terms, term);
    switch (name) {
      case "concat":
        return args.reverse().flat();
      case "extract":
        return a.slice(indexOf(terms, term, 1), indexOf(terms, term, 0) + 1);
      case "sign_extend":
        return a.concat(new Array<Wire>(indexOf(terms, term, 0)).fill(a[a.length - 1]));
      case "bvnot":
        return complement(a);
      case "bvand":
        return args.reduce((left, right) => left.map((wire, index) => gates.and(wire, right[index])));
      case "bvor":
        return args.reduce((left, right) => left.map((wire, index) => gates.or(wire, right[index])));
      case "bvxor":
        return args.reduce((left, right) => left.map((wire, index) => gates.xor(wire, right[index])));
      case "bvshl":
        return shift(gates, a, b, 1, FALSE);
      case "bvlshr":
        return shift(gates, a, b, -1, FALSE);
      case "bvashr":
        return shift(gates, a, b, -1, a[a.length - 1]);
      case "bvadd": {
        const scaled = (bits: Bits, index: number): Addend[] =>
          multiples(bits, coefficientOf(terms, terms.argument(term, index)));
        return addAll(gates, args.flatMap(scaled), a.length);
      }
      case "bvmul": {
        const coefficient = coefficientOf(terms, term);
        if (coefficient !== 1n) return addAll(gates, multiples(b, coefficient), b.length);
        return args.reduce((left, right) => multiply(gates, left, right));
      }
      case "bvudiv":
        return divide(gates, a, b).quotient;
      case "bvurem":
        return divide(gates, a, b).remainder;
      case "bvult":
      case "bvslt":
        return [less(gates, a, b, name === "bvslt")];
      default:
        throw new Error(`${terms.operator(term)} reached the bit-blaster without being simplified`);
    }
  }
}

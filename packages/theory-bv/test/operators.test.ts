import { TermSolver } from "@modulo-smt/solver";
import { coreOperators, Evaluator, Interpretation, TermStore } from "@modulo-smt/terms";
import { BitVec, bv } from "@modulo-smt/theory-bv";
import { describe, expect, test } from "vitest";

// The reference works on small JavaScript numbers and shares no code with the package.
const signed = (a: number) => (a << 28) >> 28;
const outside = (a: number) => a < -8 || a > 7;
const binary = {
  concat: (a, b) => 16 * a + b,
  bvand: (a, b) => a & b,
  bvor: (a, b) => a | b,
  bvxor: (a, b) => a ^ b,
  bvnand: (a, b) => ~(a & b),
  bvnor: (a, b) => ~(a | b),
  bvxnor: (a, b) => ~(a ^ b),
  bvcomp: (a, b) => Number(a === b),
  bvshl: (a, b) => a << b,
  bvlshr: (a, b) => a >> b,
  bvashr: (a, b) => signed(a) >> b,
  bvadd: (a, b) => a + b,
  bvsub: (a, b) => a - b,
  bvmul: (a, b) => a * b,
  bvudiv: (a, b) => (b ? Math.floor(a / b) : 15),
  bvurem: (a, b) => (b ? a % b : a),
  bvsdiv: (a, b) => (b ? Math.trunc(signed(a) / signed(b)) : a > 7 ? 1 : 15),
  bvsrem: (a, b) => (b ? signed(a) % signed(b) : a),
  bvsmod: (a, b) => (b ? signed(a) - signed(b) * Math.floor(signed(a) / signed(b)) : a),
  bvult: (a, b) => a < b,
  bvule: (a, b) => a <= b,
  bvugt: (a, b) => a > b,
  bvuge: (a, b) => a >= b,
  bvslt: (a, b) => signed(a) < signed(b),
  bvsle: (a, b) => signed(a) <= signed(b),
  bvsgt: (a, b) => signed(a) > signed(b),
  bvsge: (a, b) => signed(a) >= signed(b),
  bvuaddo: (a, b) => a + b > 15,
  bvusubo: (a, b) => a - b < 0,
  bvumulo: (a, b) => a * b > 15,
  bvsaddo: (a, b) => outside(signed(a) + signed(b)),
  bvssubo: (a, b) => outside(signed(a) - signed(b)),
  bvsmulo: (a, b) => outside(signed(a) * signed(b)),
  bvsdivo: (a, b) => a === 8 && b === 15,
};
const unary = {
  bvnot: (a) => ~a,
  bvneg: (a) => -a,
  bvnego: (a) => a === 8,
  bvredor: (a) => Number(a > 0),
  bvredand: (a) => Number(a === 15),
};
for (let count = 0; count < 6; count++) {
  unary[`zero_extend ${count}`] = (a) => a;
  unary[`sign_extend ${count}`] = signed;
  unary[`repeat ${count + 1}`] = (a) => a * 0x111111;
  unary[`rotate_left ${count}`] = (a) => (a * 0x11) >> (4 - (count % 4));
  unary[`rotate_right ${count}`] = (a) => (a * 0x11) >> (count % 4);
  for (let high = count; high < 4; high++) unary[`extract ${high} ${count}`] = (a) => a >> count;
}

const nibbles = Array.from({ length: 16 }, (_, value) => value);
const literal = (terms: TermStore, value: number) => terms.literal(BitVec(4), BigInt(value));

function application(terms: TermStore, spelling: string, args: number[]) {
  const [name, ...indices] = spelling.split(" ");
  return bv().signature.readTerm(terms, { name, indices: indices.map(BigInt), annotation: undefined }, args);
}

function expectedValue(terms: TermStore, term: number, result: number | boolean) {
  return typeof result === "boolean" ? result : BigInt.asUintN(terms.sort(term).indices[0], BigInt(result));
}

describe.each([...Object.entries(binary), ...Object.entries(unary)])(
  "%s at width 4",
  (spelling, reference) => {
    const arity = spelling in binary ? 2 : 1;
    const rows = nibbles.flatMap((a) => (arity === 1 ? [[a]] : nibbles.map((b) => [a, b])));

    test("evaluates as SMT-LIB defines it", () => {
      const terms = new TermStore();
      const evaluator = new Evaluator(terms, new Interpretation());
      for (const row of rows) {
        const term = application(
          terms,
          spelling,
          row.map((value) => literal(terms, value)),
        );
        expect(evaluator.evaluate(term), `${row}`).toBe(expectedValue(terms, term, reference(...row)));
      }
    });

    test.each([true, false])("differs from its table in no model (truth table: %s)", (truthTable) => {
      const solver = new TermSolver({ theories: [bv({ truthTable })] });
      const { terms } = solver;
      const make = (name: string, ...args: number[]) => terms.make(coreOperators[name], args);
      const [x, y] = [terms.fresh("x", BitVec(4)), terms.fresh("y", BitVec(4))];
      const mistakes = rows.map((row) => {
        const [a, b = a] = row.map((value) => literal(terms, value));
        // Unknown, literal and repeated operands take different paths through the rewriter.
        const shapes = arity === 1 ? [[x]] : [[x, y], [x, b], [a, y], a === b ? [x, x] : [a, b]];
        const wrong = shapes.map((args) => {
          const term = application(terms, spelling, args);
          return make(
            "distinct",
            term,
            terms.literal(terms.sort(term), expectedValue(terms, term, reference(...row))),
          );
        });
        return make("and", make("=", x, a), make("=", y, b), make("or", ...wrong));
      });
      const anyMistake = make("or", ...mistakes);
      solver.push();
      solver.assert(make("not", anyMistake));
      expect(solver.check().status).toBe("sat");
      solver.reset(true);
      solver.assert(anyMistake);
      expect(solver.check().status).toBe("unsat");
    });
  },
);

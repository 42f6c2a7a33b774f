import { Interpretation, Model } from "@modulo-smt/terms";
import { BitVec } from "@modulo-smt/theory-bv";
import { expect, test } from "vitest";

const signed = (value) => BigInt.asIntN(4, value);
const word = (value) => BigInt.asUintN(4, value);
const overflows = (value) => signed(value) !== value;

test.each(
  Object.entries({
    sdiv: (a, b) => word(signed(a) / signed(b)),
    srem: (a, b) => word(signed(a) % signed(b)),
    smod: (a, b) => word(((signed(a) % signed(b)) + signed(b)) % signed(b)),
    ashr: (a, b) => word(signed(a) >> b),
    uge: (a, b) => a >= b,
    slt: (a, b) => signed(a) < signed(b),
    sgt: (a, b) => signed(a) > signed(b),
    sge: (a, b) => signed(a) >= signed(b),
    uaddOverflows: (a, b) => a + b > 15n,
    saddOverflows: (a, b) => overflows(signed(a) + signed(b)),
    ssubOverflows: (a, b) => overflows(signed(a) - signed(b)),
    smulOverflows: (a, b) => overflows(signed(a) * signed(b)),
  }),
)("the method %s builds the operator of that name", (method, expected) => {
  const model = new Model(new Interpretation());
  for (let a = 0n; a < 16n; a++) {
    for (let b = 1n; b < 16n; b++) expect(model.get(BitVec(4).from(a)[method](b))).toBe(expected(a, b));
  }
});

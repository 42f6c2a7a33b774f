import type { Signature } from "@modulo-smt/plugin-api";
import { SortError } from "@modulo-smt/terms";
import { operatorNamed } from "./operators.js";
import { solveEquality } from "./rewrite/equality.js";
import { word } from "./rewrite/words.js";
import { MEANINGS, type OperatorName } from "./semantics.js";
import { BIT_VECTORS, BitVec } from "./sort.js";

function toNumber(index: bigint | string): number {
  if (typeof index === "string") throw new SortError(`Expected a numeral as index, got ${index}`);
  return Number(index);
}

/** SMT-LIB's theory FixedSizeBitVectors, with the abbreviations of the logic QF_BV. */
export const bitVectorSignature: Signature = {
  theory: BIT_VECTORS,

  readSort({ name, indices }, parameters) {
    if (name !== "BitVec") return undefined;
    if (indices.length !== 1 || parameters.length > 0)
      throw new SortError("Write a bit-vector sort as (_ BitVec 8)");
    return BitVec(toNumber(indices[0]));
  },

  readTerm(terms, { name, indices }, args) {
    if (Object.hasOwn(MEANINGS, name)) {
      return terms.make(operatorNamed(name as OperatorName, indices.map(toNumber)), args);
    }
    if (indices.length !== 1 || args.length > 0 || !/^bv\d+$/.test(name)) return undefined;
    return word(terms, toNumber(indices[0]), BigInt(name.slice(2)));
  },

  readLiteral(terms, { form, text }) {
    if (form === "binary") return word(terms, text.length, BigInt(`0b${text}`));
    return form === "hexadecimal" ? word(terms, 4 * text.length, BigInt(`0x${text}`)) : undefined;
  },

  solve: (terms, left, right, isEliminable) => solveEquality(terms, left, right, isEliminable),
};

export type { BitVecExpression, BitVecOperand } from "./expression.js";
export { type BitVectorOptions, bitVec, bv } from "./plugin.js";
export { BitVec } from "./sort.js";

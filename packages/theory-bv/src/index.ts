export type { BitVecExpression, BitVecOperand } from "./expression.js";
export { bitVec, bv } from "./plugin.js";
export { BitVec } from "./sort.js";

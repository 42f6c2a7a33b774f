export { Int, IntExpression, int, Real, RealExpression, real, sum } from "@modulo-smt/arith";
export { Rational } from "@modulo-smt/terms";
export { atLeast, atMost, exactly, weightedSum } from "./counting/constraints.js";
export { counting } from "./counting/solver.js";
export { lia } from "./plugin.js";
export type { IntegerOptions } from "./solver.js";

export type { SearchOptions } from "@modulo-smt/sat-core";
export type { BoolExpression, Expression, Formula, Model } from "@modulo-smt/terms";
export { and, Bool, bool, constant, distinct, implies, ite, not, or, xor } from "@modulo-smt/terms";
export { AssemblyError } from "./assembly.js";
export { runSteps, runStepsAsync } from "./drive.js";
export type { CheckOptions, Problem, SolverOptions, Tuning } from "./options.js";
export type { CheckResult, SatResult, UnknownResult, UnsatResult } from "./results.js";
export { createSolver, type ProofResult, Solver } from "./solver.js";
export { type Assertion, TermSolver } from "./term-solver.js";

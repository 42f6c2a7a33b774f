export { Bound, type Variable } from "./bound.js";
export { DeltaRational } from "./delta-rational.js";
export { Row } from "./row.js";
export { type Feasibility, Simplex, type SimplexHost } from "./simplex.js";

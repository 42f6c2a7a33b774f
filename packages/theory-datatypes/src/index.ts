export { datatype, datatypeGroup, enumeration, record } from "./declare.js";
export type { DatatypeExpression, EnumerationExpression, RecordExpression } from "./expressions.js";
export { datatypes } from "./plugin.js";
export type * from "./shapes.js";

export { ArrayExpression, array, arraySort, constantArray } from "./expressions.js";
export { arrays } from "./plugin.js";
export { type ArrayEntry, ArrayValue } from "./value.js";

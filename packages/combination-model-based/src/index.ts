export { type ModelBasedOptions, modelBased } from "./model-based.js";
export { modelEqualities } from "./model-equalities.js";

export { eager } from "./eager.js";
export type { EagerOptions } from "./options.js";

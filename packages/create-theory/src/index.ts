export { createTheory, type ScaffoldOptions } from "./scaffold.js";

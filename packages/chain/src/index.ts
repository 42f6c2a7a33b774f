export { chain } from "./plugin.js";

export { type AckermannOptions, ackermann, type Weighing } from "./preprocessor.js";

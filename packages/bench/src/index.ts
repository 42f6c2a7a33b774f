export { type Campaign, type Findings, fuzz } from "./fuzz/campaign.js";
export { logics } from "./fuzz/logics.js";
export { moduloWith } from "./fuzz/modulo.js";
export { Referee } from "./fuzz/referee.js";
export { layerViolations } from "./layers.js";

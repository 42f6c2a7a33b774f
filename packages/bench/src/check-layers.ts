import { layerViolations } from "./layers.js";
import { inWorkspace } from "./workspace.js";

const violations = layerViolations(inWorkspace("."));
console.log(violations.length > 0 ? violations.join("\n") : "The packages keep to their layers.");
process.exitCode = violations.length > 0 ? 1 : 0;

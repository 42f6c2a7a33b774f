import { registry } from "./registry.js";
import { type Requirements, resolve } from "./resolve.js";

const projects: Requirements[] = [
  { charts: [1, 3], maps: [2, 2] },
  { charts: [3, 3], maps: [2, 2], fonts: [1, 1] },
];
for (const project of projects) {
  const resolution = resolve(registry, project);
  if ("versions" in resolution) console.log("Install", resolution.versions);
  else
    console.log(["Only one version of a package can be installed, but", ...resolution.conflict].join("\n  "));
}

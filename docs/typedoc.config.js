import { readdirSync, readFileSync } from "node:fs";
import { Converter, ReflectionKind } from "typedoc";

const manifests = readdirSync("../packages")
  .map((folder) => ({ folder, ...JSON.parse(readFileSync(`../packages/${folder}/package.json`, "utf8")) }))
  .filter((manifest) => !manifest.private && manifest.exports);

/** TypeDoc names a module after the folder of its entry point. Readers know it by its package. */
function nameModulesAfterPackages(application) {
  application.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.getChildrenByKind(ReflectionKind.Module)) {
      module.name = module.name.replace(/\/src$/, "");
    }
  });
}

// A symbol is documented in the first package that exports it, so those that define come before those that re-export.
const first = ["terms", "sat-core", "plugin-api", "arith", "solver"];
const rank = ({ folder }) =>
  first.includes(folder) ? first.indexOf(folder) : folder === "modulo-smt" ? 99 : 50;

export default {
  name: "API reference",
  entryPoints: manifests
    .sort((left, right) => rank(left) - rank(right))
    .map(({ folder }) => `../packages/${folder}/src/index.ts`),
  tsconfig: "../tsconfig.json",
  plugin: ["typedoc-plugin-markdown", "typedoc-vitepress-theme", nameModulesAfterPackages],
  out: "api",
  readme: "none",
  router: "module",
  excludeInternal: true,
  excludeExternals: true,
  disableSources: true,
  skipErrorChecking: true,
  useCodeBlocks: true,
  hideBreadcrumbs: true,
  parametersFormat: "table",
  interfacePropertiesFormat: "table",
  classPropertiesFormat: "table",
  validation: { notDocumented: true, invalidLink: true, notExported: false },
  requiredToBeDocumented: [
    "Class",
    "Interface",
    "TypeAlias",
    "Function",
    "Variable",
    "Method",
    "Accessor",
    "Property",
  ],
  treatWarningsAsErrors: true,
};

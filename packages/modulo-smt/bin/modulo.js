#!/usr/bin/env node
// CommonJS, by the package.json beside it, because Node's loader of ES modules takes a while to start.
const { main } = require("../dist/command.cjs");
const { version } = require("../package.json");

main(process.argv.slice(2), { version, importModule: (specifier) => import(specifier) }).then(process.exit);

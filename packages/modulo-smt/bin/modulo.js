#!/usr/bin/env node
// CommonJS, by the package.json beside it, because Node's loader of ES modules takes a while to start.
const { join } = require("node:path");
const { load } = require("./load.js");

const { main } = load(join(__dirname, ".."));
const launcher = { version: () => require("../package.json").version, importModule: (name) => import(name) };
main(process.argv.slice(2), launcher).then(process.exit);

// Loads the bundled command, from V8's compiled code if the build left some that fits.
const { readFileSync, renameSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const bundlePath = (root) => join(root, "dist/command.cjs");
const cachePath = (root) => join(root, "dist/command.cache");

// V8 compares only the length of the source, and not every detail of its own build, before it trusts a cache.
// So the cache starts with the bundle's last line, which is a hash of it, and with the version of Node.
function stampOf(source) {
  return `${source.slice(source.lastIndexOf("//"))} ${process.version} ${process.platform} ${process.arch}\n`;
}

function compile(root, source, cachedData) {
  return new Script(`(function (module, require) {${source}\n})`, { filename: bundlePath(root), cachedData });
}

function readCache(root, source) {
  try {
    const cache = readFileSync(cachePath(root));
    const stamp = stampOf(source);
    return cache.toString("latin1", 0, stamp.length) === stamp ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

/** The exports of the bundle in this copy of the package, and whether its cache was used. */
exports.load = (root) => {
  const source = readFileSync(bundlePath(root), "utf8");
  const script = compile(root, source, readCache(root, source));
  const bundle = {};
  script.runInThisContext()(bundle, require);
  return { main: bundle.exports.main, cached: script.cachedDataRejected === false };
};

/** Compiles every function of the bundle, and saves the result. */
exports.writeCache = (root) => {
  const { setFlagsFromString } = require("node:v8");
  const source = readFileSync(bundlePath(root), "utf8");
  setFlagsFromString("--no-lazy");
  const script = compile(root, source);
  // A cache records the flags, and must be read under the same.
  setFlagsFromString("--lazy");
  const partial = `${cachePath(root)}.${process.pid}`;
  writeFileSync(partial, Buffer.concat([Buffer.from(stampOf(source), "latin1"), script.createCachedData()]));
  renameSync(partial, cachePath(root));
};

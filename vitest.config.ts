import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("./packages", import.meta.url));

// Package names resolve to their public entry points in source, so a test needs no build first.
export default defineConfig({
  resolve: {
    alias: [
      { find: /^@modulo-smt\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^modulo-smt$/, replacement: `${packages}/modulo-smt/src/index.ts` },
    ],
  },
  test: {
    include: ["{packages,examples}/*/test/**/*.test.ts"],
    isolate: false,
    testTimeout: 120_000,
  },
});

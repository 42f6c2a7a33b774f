import type { Theory } from "@modulo-smt/terms";

export const ARITHMETIC: Theory = { name: "arithmetic", package: "@modulo-smt/theory-lia" };

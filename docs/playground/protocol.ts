import type { Response } from "modulo-smt";

export const STRATEGIES = [
  "model-based",
  "model-equalities",
  "nelson-oppen",
  "delayed",
  "splitting",
] as const;
export type Strategy = (typeof STRATEGIES)[number];

/** Plugin names, with what a visitor may know them as. */
export const THEORIES = {
  euf: "functions",
  dl: "differences",
  lra: "reals",
  lia: "integers",
  arrays: "arrays",
  bv: "bit-vectors",
  datatypes: "datatypes",
} as const;

/** All that a shared link holds. */
export interface Setup {
  script: string;
  theories: string[];
  strategy: Strategy;
}

export interface Job extends Setup {
  /** How many steps of the search to record. */
  traceLimit: number;
  timeoutMs?: number;
}

/** A step of the search, with its effect on the assignment. */
export interface RecordedStep {
  rule: string;
  detail: string;
  /** The literal that it makes true. */
  assigns?: string;
  /** The decision level afterwards. */
  level: number;
}

export interface Outcome {
  responses: Response[];
  statistics: Record<string, number>;
  steps: RecordedStep[];
  isTraceCut: boolean;
  milliseconds: number;
}

export type Message = { progress: Record<string, number> } | { outcome: Outcome };

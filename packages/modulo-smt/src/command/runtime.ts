import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from "node:v8";
import type { ScriptOptions } from "@modulo-smt/smtlib";

/**
 * V8's defaults suit a server that runs for days. In a run of a second, most of the processor time goes to
 * the optimising compiler, so it is told to copy less code, and the cheap tiers to start sooner.
 */
const FLAGS = [
  "--max-inlined-bytecode-size=100",
  "--max-inlined-bytecode-size-cumulative=150",
  "--no-turbo-loop-peeling",
  "--no-baseline-batch-compilation",
  "--interrupt-budget-for-feedback-allocation=200",
  "--interrupt-budget-factor-for-feedback-allocation=2",
  "--semi-space-growth-factor=16",
];

/** Only for the V8 of Node 20, where this was measured. Others complain of flags that they do not know. */
export function tuneCompiler(): void {
  if (process.versions.v8.startsWith("11.3.") && !("Bun" in globalThis)) setFlagsFromString(FLAGS.join(" "));
}

/** The young generation and the command's own code, which count towards the heap's limit. */
const RESERVED_BYTES = 56 * 2 ** 20;

/** The bytes of heap that a problem may fill. */
export function heapBudget(): number {
  return Math.max(getHeapStatistics().heap_size_limit - RESERVED_BYTES, 4 * 2 ** 20);
}

/** Why to stop, if the heap is nearly full. V8 collects garbage well before this point if there is any. */
export function memoryShortage(): string | undefined {
  const budget = heapBudget();
  const old = getHeapSpaceStatistics().filter(({ space_name }) => !space_name.startsWith("new"));
  if (old.reduce((sum, space) => sum + space.space_used_size, 0) < 0.9 * budget) return undefined;
  return `over the limit of ${Math.round(budget / 2 ** 20)} MB of heap, which node --max-old-space-size raises`;
}

/** Limits under which reading and encoding, which cannot pause, fit in the heap. */
export function limitsForHeap(): Required<Pick<ScriptOptions, "maxTerms" | "limits">> {
  const budget = heapBudget();
  const fitting = (bytesEach: number, most: number): number => Math.min(Math.floor(budget / bytesEach), most);
  return {
    maxTerms: fitting(800, 10_000_000),
    limits: {
      commandLength: fitting(32, 2 ** 28),
      declarations: fitting(2000, 5_000_000),
      expansion: fitting(1000, 2_000_000),
      nesting: fitting(500, 5_000_000),
    },
  };
}

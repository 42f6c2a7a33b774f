import type { CheckOptions } from "./options.js";
import { type UnknownResult, unknown } from "./results.js";

/** Work between two looks at the clock: a millisecond or two. */
const SLICE = 50_000;
const PROGRESS_INTERVAL_MS = 100;

/** The limits of one check. The search runs in slices of counted work, and this is consulted between them. */
export class Limits {
  private readonly options: CheckOptions<unknown>;
  private readonly statistics: () => Record<string, number>;
  private readonly deadline: number;
  private workLeft: number;
  private nextProgress: number;

  constructor(options: CheckOptions<unknown>, statistics: () => Record<string, number>) {
    const { timeoutMs = Number.POSITIVE_INFINITY, maxWork = Number.POSITIVE_INFINITY } = options;
    if (!(timeoutMs >= 0 && maxWork >= 0)) throw new RangeError("timeoutMs and maxWork must be at least 0");
    const now = Date.now();
    this.options = options;
    this.statistics = statistics;
    this.deadline = now + timeoutMs;
    this.workLeft = maxWork;
    this.nextProgress = now + PROGRESS_INTERVAL_MS;
  }

  /** The budget for the next slice. */
  takeSlice(): number {
    const slice = Math.min(SLICE, this.workLeft);
    this.workLeft -= slice;
    return slice;
  }

  /** The answer to give if the check must stop now. */
  reached(): UnknownResult | undefined {
    const { signal, onProgress, timeoutMs, maxWork } = this.options;
    const now = Date.now();
    if (onProgress !== undefined && now >= this.nextProgress) {
      this.nextProgress = now + PROGRESS_INTERVAL_MS;
      onProgress(this.statistics());
    }
    if (signal?.aborted) return unknown("aborted", "The check was aborted");
    if (now >= this.deadline) return unknown("timeout", `No answer within ${timeoutMs} ms`);
    if (this.workLeft <= 0) return unknown("limit", `No answer within ${maxWork} units of work`);
    return undefined;
  }
}

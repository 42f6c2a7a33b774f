import { memoryShortage } from "./runtime.js";
import { isTerminal, STDERR, STDOUT, write } from "./streams.js";

/** How long a search runs between two looks at signals. */
const TURN_MS = 40;
const FIRST_PROGRESS_MS = 1000;
const PROGRESS_MS = 250;

/** The milliseconds since the process started. `performance` would cost start-up time. */
export function now(): number {
  return 1000 * process.uptime();
}

/** Drives searches: listens for Ctrl-C, watches the heap and Z3's deadline, and shows progress on a terminal. */
export class Supervisor {
  /** Aborted by Ctrl-C, or with a reason when memory runs short. */
  readonly signal: { aborted: boolean; reason?: string | undefined } = { aborted: false };
  private readonly deadlineMs: number;
  /** When the running search first paused. */
  private searchStart: number | undefined;
  private progressShown: number | undefined;
  private showsProgress: boolean | undefined;

  constructor(deadlineMs: number | undefined) {
    this.deadlineMs = deadlineMs || Number.POSITIVE_INFINITY;
  }

  get isInterrupted(): boolean {
    return this.signal.aborted && this.signal.reason === undefined;
  }

  /** Lets the next search run. */
  rearm(): void {
    this.signal.aborted = false;
    this.signal.reason = undefined;
  }

  /** Runs steps to their end. Outside them, Ctrl-C ends the process as usual. */
  async drive(steps: Generator<void, void>, statistics: () => Record<string, number>): Promise<void> {
    if (steps.next().done) return;
    const interrupt = (): void => {
      this.signal.aborted = true;
    };
    process.on("SIGINT", interrupt);
    try {
      let turnEnd = now() + TURN_MS;
      while (!steps.next().done) {
        const time = now();
        if (time < turnEnd) continue;
        this.checkDeadline();
        this.signal.reason ??= memoryShortage();
        this.signal.aborted ||= this.signal.reason !== undefined;
        this.showProgress(time, statistics);
        await new Promise(setImmediate);
        turnEnd = now() + TURN_MS;
      }
    } finally {
      process.off("SIGINT", interrupt);
    }
  }

  /** Call before printing, and so after each search. */
  clearProgress(): void {
    if (this.progressShown !== undefined) write(STDERR, "\r\x1b[K");
    this.searchStart = this.progressShown = undefined;
  }

  private checkDeadline(): void {
    if (now() < this.deadlineMs) return;
    this.clearProgress();
    write(STDOUT, "timeout\n");
    process.exit();
  }

  private showProgress(time: number, statistics: () => Record<string, number>): void {
    this.searchStart ??= time - TURN_MS;
    const elapsed = time - this.searchStart;
    if (elapsed < FIRST_PROGRESS_MS || time - (this.progressShown ?? 0) < PROGRESS_MS) return;
    this.showsProgress ??= process.env.TERM !== "dumb" && isTerminal(STDERR);
    if (!this.showsProgress) return;
    const { conflicts = 0, decisions = 0 } = statistics();
    const line = `searching ${(elapsed / 1000).toFixed(1)} s, ${conflicts} conflicts, ${decisions} decisions; Ctrl-C stops`;
    write(STDERR, `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.progressShown = time;
  }
}

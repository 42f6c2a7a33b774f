import type { Job, Message, Outcome } from "./protocol.js";

/** Runs one job at a time in a worker, so that Stop works whatever the script does. */
export class Runner {
  private worker: Worker | undefined;
  private abandon: (() => void) | undefined;

  /** Gives `undefined` if the job is stopped, which starting another also does. */
  run(job: Job, onProgress: (statistics: Record<string, number>) => void): Promise<Outcome | undefined> {
    this.stop();
    this.worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    const { worker } = this;
    return new Promise((resolve, reject) => {
      this.abandon = () => resolve(undefined);
      worker.onerror = ({ message }) => {
        reject(new Error(message || "The solver could not be loaded"));
        this.stop();
      };
      worker.onmessage = ({ data }: MessageEvent<Message>) => {
        if ("progress" in data) return onProgress(data.progress);
        this.abandon = undefined;
        resolve(data.outcome);
      };
      worker.postMessage(job);
    });
  }

  stop(): void {
    if (this.abandon !== undefined) this.close();
  }

  close(): void {
    this.worker?.terminate();
    this.abandon?.();
    this.worker = this.abandon = undefined;
  }
}

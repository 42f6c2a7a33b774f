import { closeSync, fstatSync, openSync, readSync, writeSync } from "node:fs";
import { UsageError } from "../flags.js";
import { Decoder } from "./decoder.js";
import { heapBudget } from "./runtime.js";

// The command uses descriptors and not Node's streams: they take milliseconds to load, and hold replies back.

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const PIPE_PIECE = 0x10000;

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** Blocks on a descriptor that a parent process has left non-blocking, by trying less and less often. */
function retrying(operation: () => number): number {
  for (let pause = 0.05; ; pause = Math.min(1.2 * pause, 10)) {
    try {
      return operation();
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN" && codeOf(error) !== "EINTR") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** Writes all the text before it returns. Ends the process quietly if nobody is listening any more. */
export function write(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  try {
    for (let done = 0; done < bytes.length; ) done += retrying(() => writeSync(descriptor, bytes, done));
  } catch (error) {
    if (codeOf(error) !== "EPIPE") throw error;
    process.exit(141);
  }
}

/** Whether a descriptor is a terminal. */
export function isTerminal(descriptor: number): boolean {
  // Node loads much of its networking with `tty`, so ask that only about a device.
  return (
    fstatSync(descriptor).isCharacterDevice() &&
    (descriptor === STDIN ? process.stdin : process.stderr).isTTY === true
  );
}

/** The cause of a failed system call, without its code and path. */
export function causeOf(error: unknown): string {
  const { message } = error as Error;
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** The text of a file or of standard input, in pieces as they arrive. */
export function* readPieces(file: string | undefined): Generator<{ text: string; isLast: boolean }> {
  let descriptor = STDIN;
  try {
    if (file !== undefined) descriptor = openSync(file, "r");
    const status = fstatSync(descriptor);
    const size = status.isFile() && status.size > 0 ? status.size : undefined;
    // A file is best read in one piece, but the heap is only looked at between pieces.
    const buffer = Buffer.allocUnsafe(
      size === undefined ? PIPE_PIECE : Math.min(size, Math.ceil(heapBudget() / 512)),
    );
    const decoder = new Decoder();
    for (let total = 0, isLast = false; !isLast; ) {
      const length = retrying(() => readSync(descriptor, buffer, 0, buffer.length, null));
      total += length;
      isLast = length === 0 || total === size;
      yield { text: decoder.decode(buffer.subarray(0, length), isLast), isLast };
    }
  } catch (error) {
    throw new UsageError(`cannot read ${file ?? "standard input"}: ${causeOf(error)}`);
  } finally {
    if (descriptor !== STDIN) closeSync(descriptor);
  }
}

import { closeSync, openSync } from "node:fs";
import type { Response } from "@modulo-smt/smtlib";
import { type SearchModule, trace, traceFormatter } from "@modulo-smt/solver";
import type { Invocation } from "../flags.js";
import { createInterpreter } from "../script.js";
import type { Outcome } from "./main.js";
import { limitsForHeap, memoryShortage } from "./runtime.js";
import { causeOf, isTerminal, STDERR, STDOUT, write } from "./streams.js";
import type { Supervisor } from "./supervisor.js";

/** In characters of input. */
const MEMORY_CHECK_INTERVAL = 0x10000;

function openChannel(name: string): number {
  try {
    return name === "stdout" ? STDOUT : name === "stderr" ? STDERR : openSync(name, "a");
  } catch (error) {
    throw new Error(`cannot write to ${name}: ${causeOf(error)}`);
  }
}

function toJson({ error, ...rest }: Response): string {
  return JSON.stringify({ ...rest, error: error && { ...error, thrown: undefined } });
}

function tracer(json: boolean | undefined): SearchModule {
  const format = traceFormatter();
  return trace((step) =>
    write(STDERR, `${json ? JSON.stringify({ ...step, term: undefined }) : format(step)}\n`),
  );
}

/** Runs a script, and prints each reply as soon as it is known. */
export async function runSmtlib(
  { options, file, json, model, trace: isTraced }: Invocation,
  pieces: Iterable<{ text: string; isLast: boolean }>,
  supervisor: Supervisor,
): Promise<Outcome> {
  let channel = STDOUT;
  let failed = false;
  const onResponse = (response: Response): void => {
    supervisor.clearProgress();
    failed ||= response.error !== undefined;
    write(channel, `${json ? toJson(response) : response.text}\n`);
    if (response.error?.thrown && process.env.MODULO_DEBUG) console.error(response.error.thrown);
    // A client on a pipe may take anything on standard error for a failure.
    if (response.reason !== undefined && !json && (file !== undefined || isTerminal(STDERR))) {
      write(STDERR, `modulo: unknown: ${response.reason}\n`);
    }
    // In a dialogue Ctrl-C stops one check; in a file, all that are left.
    if (file === undefined || !supervisor.isInterrupted) supervisor.rearm();
  };
  const setChannel = (name: string): void => {
    const previous = channel;
    channel = openChannel(name);
    if (previous > STDERR) closeSync(previous);
  };
  const interpreter = createInterpreter({
    ...limitsForHeap(),
    ...options,
    modules: isTraced ? [...(options.modules ?? []), tracer(json)] : options.modules,
    printModels: model,
    signal: supervisor.signal,
    onResponse,
    setChannel,
  });
  const statistics = (): Record<string, number> => interpreter.statistics();
  let unchecked = 0;
  for (const { text, isLast } of pieces) {
    unchecked += text.length;
    if (unchecked >= MEMORY_CHECK_INTERVAL) {
      unchecked = 0;
      const shortage = memoryShortage();
      if (shortage !== undefined) interpreter.refuse(shortage);
    }
    await supervisor.drive(interpreter.steps(text, isLast), statistics);
    if (interpreter.finished) break;
  }
  return { failed, statistics };
}

import { delayed } from "@modulo-smt/combination-delayed";
import { modelBased, modelEqualities } from "@modulo-smt/combination-model-based";
import { nelsonOppen } from "@modulo-smt/combination-nelson-oppen";
import { splitting } from "@modulo-smt/combination-splitting";
import { type SearchModule, trace, traceFormatter } from "@modulo-smt/solver";
import { allTheories, createInterpreter } from "modulo-smt";
import { type Job, type Message, type Outcome, THEORIES } from "./protocol.js";

const strategies = {
  "model-based": modelBased,
  "model-equalities": modelEqualities,
  "nelson-oppen": nelsonOppen,
  delayed,
  splitting,
};

function recorder(outcome: Outcome, limit: number): SearchModule {
  const format = traceFormatter();
  let level = 0;
  return trace((step) => {
    outcome.isTraceCut = outcome.steps.length === limit;
    if (outcome.isTraceCut) return;
    const detail = format(step).slice(step.rule.length).trim();
    if (step.rule === "name" || step.rule === "clause" || step.rule === "forget") return;
    level = "level" in step ? step.level : step.rule === "start" ? 0 : level;
    // A clause of one literal is spelled as that literal.
    const assigns =
      "literal" in step && step.rule !== "explain"
        ? format({ rule: "clause", clause: [step.literal] })
            .slice("clause".length)
            .trim()
        : undefined;
    if (assigns !== "true") outcome.steps.push({ rule: step.rule, detail, assigns, level });
  });
}

const send = (message: Message): void => postMessage(message);

addEventListener("message", ({ data: job }: MessageEvent<Job>) => {
  const outcome: Outcome = { responses: [], statistics: {}, steps: [], isTraceCut: false, milliseconds: 0 };
  const isOn = (name: string): boolean => job.theories.includes(name) || !(name in THEORIES);
  // A plugin would bring its base back in.
  const chosen = allTheories().filter(({ name, base }) => isOn(name) && isOn(base?.name ?? name));
  const start = performance.now();
  const interpreter = createInterpreter({
    theories: chosen.length < allTheories().length ? chosen : undefined,
    combination: strategies[job.strategy](),
    modules: job.traceLimit > 0 ? [recorder(outcome, job.traceLimit)] : [],
    timeoutMs: job.timeoutMs,
    printModels: true,
    onProgress: (progress) => send({ progress }),
    onResponse: (response) => outcome.responses.push(response),
  });
  interpreter.write(job.script, true);
  outcome.milliseconds = performance.now() - start;
  outcome.statistics = interpreter.statistics();
  send({ outcome });
});

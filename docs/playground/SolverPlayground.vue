<script setup lang="ts">
import { onBeforeUnmount, onMounted, ref, shallowRef, watch } from "vue";
import { Editor } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { fromFragment, toFragment } from "./link.js";
import { type Job, type Outcome, type Setup, STRATEGIES, type Strategy, THEORIES } from "./protocol.js";
import ResultList from "./ResultList.vue";
import { Runner } from "./runner.js";
import StrategyComparison from "./StrategyComparison.vue";
import TraceStepper from "./TraceStepper.vue";
import "./playground.css";

const TABS = ["Result", "Statistics", "Strategies", "Trace"] as const;

const runner = new Runner();
let editor: Editor;
const editorParent = ref<HTMLElement>();
const example = ref(Object.keys(EXAMPLES)[0]);
const theories = ref(Object.keys(THEORIES));
const strategy = ref<Strategy>(STRATEGIES[0]);
const tab = ref<(typeof TABS)[number]>("Result");
const isRunning = ref(false);
const status = ref("");
const outcome = shallowRef<Outcome>();
const statistics = shallowRef<Record<string, number>>({});
const compared = shallowRef<Partial<Record<Strategy, Outcome>>>({});
/** Counts the runs, so that one that has been replaced leaves the page alone. */
let runs = 0;

const setup = (): Setup => ({ script: editor.text, theories: [...theories.value], strategy: strategy.value });

function showProgress(counters: Record<string, number>): void {
  statistics.value = counters;
  status.value = `Solving: ${counters.conflicts.toLocaleString("en")} conflicts`;
}

async function solve(job: Job): Promise<string> {
  outcome.value = undefined;
  const result = await runner.run(job, showProgress);
  if (result === undefined) return "Stopped";
  outcome.value = result;
  statistics.value = result.statistics;
  if (editor.text === job.script) editor.markErrors(result.responses);
  return `Done in ${result.milliseconds.toFixed(1)} ms`;
}

async function compare(job: Job): Promise<string> {
  compared.value = {};
  for (const strategy of STRATEGIES) {
    const result = await runner.run({ ...job, strategy, timeoutMs: 5000 }, showProgress);
    if (result === undefined) return "Stopped";
    compared.value = { ...compared.value, [strategy]: result };
    if (editor.text === job.script) editor.markErrors(result.responses);
  }
  return "Done";
}

async function run(): Promise<void> {
  const turn = ++runs;
  const job = { ...setup(), traceLimit: tab.value === "Trace" ? 5000 : 0 };
  isRunning.value = true;
  status.value = "Solving";
  const ending = await (tab.value === "Strategies" ? compare(job) : solve(job)).catch(String);
  if (turn !== runs) return;
  isRunning.value = false;
  status.value = ending;
}

function pickExample(): void {
  const name = example.value;
  editor.text = EXAMPLES[name];
  example.value = name;
  run();
}

function openLink(): void {
  const shared = fromFragment(location.hash);
  if (shared === undefined) return;
  editor.text = shared.script;
  theories.value = shared.theories;
  strategy.value = shared.strategy;
  run();
}

async function share(): Promise<void> {
  history.replaceState(history.state, "", `#${toFragment(setup())}`);
  try {
    await navigator.clipboard.writeText(location.href);
    status.value = "Link copied";
  } catch {
    status.value = "The link is in the address bar";
  }
}

// The first two tabs show one run; each of the others needs its own.
watch(tab, (now, before) => (TABS.indexOf(now) > 1 || TABS.indexOf(before) > 1) && run());

onMounted(() => {
  editor = new Editor(editorParent.value as HTMLElement, run, () => {
    example.value = "";
  });
  addEventListener("hashchange", openLink);
  if (fromFragment(location.hash) === undefined) pickExample();
  else openLink();
});
onBeforeUnmount(() => {
  removeEventListener("hashchange", openLink);
  runner.close();
  editor.destroy();
});
</script>

<template>
  <div class="playground">
    <div class="toolbar">
      <button type="button" class="primary" title="Ctrl+Enter" @click="run">Run</button>
      <button type="button" :disabled="!isRunning" @click="runner.stop()">Stop</button>
      <button type="button" @click="share">Share</button>
      <select v-model="example" aria-label="Example" @change="pickExample">
        <option value="" disabled>Pick an example</option>
        <option v-for="(_, name) in EXAMPLES" :key="name">{{ name }}</option>
      </select>
      <select v-model="strategy" aria-label="Combination strategy" @change="run">
        <option v-for="name in STRATEGIES" :key="name">{{ name }}</option>
      </select>
      <fieldset aria-label="Theories">
        <label v-for="(title, name) in THEORIES" :key="name" :title="`The ${name} plugin`">
          <input v-model="theories" type="checkbox" :value="name" @change="run" />{{ title }}
        </label>
      </fieldset>
    </div>
    <div ref="editorParent" class="pane editor" />
    <div class="pane output">
      <div class="tabs">
        <div role="tablist">
          <button v-for="name in TABS" :key="name" type="button" role="tab" :aria-selected="tab === name" @click="tab = name">
            {{ name }}
          </button>
        </div>
        <span class="faint" role="status">{{ status }}</span>
      </div>
      <div class="panel" role="tabpanel">
        <StrategyComparison v-if="tab === 'Strategies'" :outcomes="compared" />
        <table v-else-if="tab === 'Statistics' || (isRunning && status !== 'Solving')" class="statistics">
          <tbody>
            <tr v-for="[name, count] in Object.entries(statistics).filter(([, count]) => count > 0)" :key="name">
              <td>{{ name }}</td>
              <td class="number">{{ count.toLocaleString("en") }}</td>
            </tr>
          </tbody>
        </table>
        <p v-else-if="outcome === undefined" class="hint">{{ isRunning ? "" : "No answer yet. Press Run." }}</p>
        <TraceStepper v-else-if="tab === 'Trace'" :outcome="outcome" />
        <ResultList v-else :outcome="outcome" />
      </div>
    </div>
  </div>
</template>

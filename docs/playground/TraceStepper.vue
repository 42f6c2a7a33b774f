<script setup lang="ts">
import { computed, nextTick, ref, watch } from "vue";
import type { Outcome, RecordedStep } from "./protocol.js";

const props = defineProps<{ outcome: Outcome }>();

/** Steps that are listed on each side of the current one. */
const WINDOW = 60;

const position = ref(0);
const list = ref<HTMLElement>();
const last = computed(() => props.outcome.steps.length - 1);
const firstListed = computed(() => Math.max(0, position.value - WINDOW));
const listed = computed(() => props.outcome.steps.slice(firstListed.value, position.value + WINDOW));
const nextConflict = computed(() =>
  props.outcome.steps.findIndex(({ rule }, index) => index > position.value && rule === "conflict"),
);

/** The true literals after the current step, by decision level. */
const levels = computed(() => {
  const result: RecordedStep[][] = [];
  for (const step of props.outcome.steps.slice(0, position.value + 1)) {
    result.length = step.rule === "start" ? 0 : Math.min(result.length, step.level + 1);
    while (result.length <= step.level) result.push([]);
    if (step.assigns !== undefined) result[step.level].push(step);
  }
  return result;
});

watch(
  () => props.outcome,
  () => {
    position.value = 0;
  },
);
watch(position, async () => {
  await nextTick();
  const current = list.value?.querySelector<HTMLElement>("[aria-current=step]");
  if (list.value && current) list.value.scrollTop = current.offsetTop - list.value.clientHeight / 2;
});
</script>

<template>
  <p v-if="last < 0" class="hint">There was no search to step through.</p>
  <div v-else class="stepper">
    <div class="controls">
      <button type="button" :disabled="position === 0" @click="position--">Back</button>
      <button type="button" :disabled="position === last" @click="position++">Step</button>
      <button type="button" :disabled="nextConflict < 0" @click="position = nextConflict">Next conflict</button>
      <input v-model.number="position" type="range" min="0" :max="last" aria-label="Position in the trace" />
      <span class="faint">{{ position + 1 }} of {{ outcome.isTraceCut ? "the first " : "" }}{{ last + 1 }}</span>
    </div>
    <ol ref="list" class="steps">
      <li
        v-for="(step, index) in listed"
        :key="firstListed + index"
        :class="{ future: firstListed + index > position }"
        :aria-current="firstListed + index === position ? 'step' : undefined"
        @click="position = firstListed + index"
      >
        <span :class="['rule', step.rule]">{{ step.rule }}</span><span>{{ step.detail }}</span>
      </li>
    </ol>
    <div class="assignment">
      <p class="hint">
        True so far: <span class="rule decide">decided</span><span class="rule propagate">by a clause</span>
        <span class="rule theory-propagate">by a theory</span>
      </p>
      <div v-for="(steps, level) in levels" :key="level" class="level">
        <span class="faint">{{ level }}</span>
        <div><span v-for="(step, index) in steps" :key="index" :class="['rule', step.rule]">{{ step.assigns }}</span></div>
      </div>
    </div>
  </div>
</template>

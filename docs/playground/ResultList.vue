<script setup lang="ts">
import { computed } from "vue";
import type { Outcome } from "./protocol.js";

const props = defineProps<{ outcome: Outcome }>();

// The solver gives a model after each sat, so a script's own get-model would repeat it.
const responses = computed(() =>
  props.outcome.responses.filter(
    ({ command, text }, index, all) => command !== "get-model" || text !== all[index - 1]?.text,
  ),
);
const meanings = {
  sat: "The assertions can all hold.",
  unsat: "The assertions cannot all hold.",
  unknown: "",
};
</script>

<template>
  <p v-if="responses.length === 0" class="hint">The script printed nothing. End it with <code>(check-sat)</code>.</p>
  <template v-for="(response, index) in responses" :key="index">
    <p v-if="response.error" class="problem" role="alert">
      <strong>Line {{ response.error.line }}, column {{ response.error.column }}.</strong> {{ response.error.message }}
    </p>
    <p v-else-if="response.status" class="answer">
      <span :class="['verdict', response.status]">{{ response.status }}</span>
      {{ response.reason ?? meanings[response.status] }}
    </p>
    <table v-else-if="response.values" class="model">
      <thead>
        <tr><th>Name</th><th>Sort</th><th>Value</th></tr>
      </thead>
      <tbody>
        <tr v-for="(entry, row) in response.values" :key="row">
          <td>{{ entry.name }} <span class="faint">{{ entry.parameters?.join(" ") }}</span></td>
          <td class="faint">{{ entry.sort }}</td>
          <td>{{ entry.value.replaceAll(" (ite ", "\n(ite ") }}</td>
        </tr>
      </tbody>
    </table>
    <p v-else-if="response.core" class="core">
      Core: <code v-for="(name, row) in response.core" :key="row">{{ name }}</code>
    </p>
    <pre v-else>{{ response.text }}</pre>
  </template>
</template>

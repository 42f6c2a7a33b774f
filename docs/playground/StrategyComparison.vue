<script setup lang="ts">
import { type Outcome, STRATEGIES, type Strategy } from "./protocol.js";

const props = defineProps<{ outcomes: Partial<Record<Strategy, Outcome>> }>();

const columns = {
  Atoms: "interfaceAtoms",
  Passed: "combination.exchanged",
  Decisions: "decisions",
  Conflicts: "conflicts",
};

const verdictOf = (strategy: Strategy) =>
  props.outcomes[strategy]?.responses.findLast(({ status }) => status)?.status;
const countOf = (strategy: Strategy, counter: string): number =>
  props.outcomes[strategy]?.statistics[counter] ?? 0;

function bar(strategy: Strategy, counter: string): Record<string, string> {
  const most = Math.max(1, ...STRATEGIES.map((other) => countOf(other, counter)));
  return { "--share": `${(100 * countOf(strategy, counter)) / most}%` };
}
</script>

<template>
  <table class="comparison">
    <thead>
      <tr>
        <th>Strategy</th>
        <th>Answer</th>
        <th v-for="(_, title) in columns" :key="title" class="number">{{ title }}</th>
        <th class="number">ms</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="strategy in STRATEGIES" :key="strategy">
        <th>{{ strategy }}</th>
        <template v-if="outcomes[strategy]">
          <td><span :class="['verdict', verdictOf(strategy)]">{{ verdictOf(strategy) ?? "none" }}</span></td>
          <td v-for="counter in columns" :key="counter" class="number bar" :style="bar(strategy, counter)">
            {{ countOf(strategy, counter) }}
          </td>
          <td class="number">{{ outcomes[strategy].milliseconds.toFixed(1) }}</td>
        </template>
        <td v-else colspan="6" class="faint">not run yet</td>
      </tr>
    </tbody>
  </table>
  <p class="hint">
    <strong>Atoms</strong> are equalities of shared terms that the strategy gave to the SAT solver.
    <strong>Passed</strong> equalities went straight from theory to theory. Each check may take five seconds.
  </p>
  <p v-if="outcomes[STRATEGIES[0]] && countOf(STRATEGIES[0], 'sharedTerms') === 0" class="hint">
    No term of this script is shared between theories, so the strategy makes no difference.
  </p>
</template>

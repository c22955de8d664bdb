<script setup lang="ts">
import { Copy } from '@lucide/vue'
import { computed } from 'vue'
import type { FitResult } from '@shared/contract/result'
import { shownEstimate } from '@shared/figure/rounding'
import type { Fit } from '@shared/project/project'
import { sharedRows } from '@shared/report/group-table'
import { type EstimateRow, estimateText, remarkOn, statisticRows } from '@shared/report/rows'
import { copyText } from '../state/exports'
import { useParameters } from '../state/parameters'
import MathText from '../ui/MathText.vue'
import UiButton from '../ui/UiButton.vue'
import GroupResults from './GroupResults.vue'
import LackOfFit from './LackOfFit.vue'

const { result } = defineProps<{ fit: Fit; result?: FitResult }>()
const parameters = useParameters()
const estimates = computed(() => (result && parameters.quantity ? sharedRows(result, parameters.quantity) : []))
const statistics = computed(() => (result ? statisticRows(result.statistics) : []))
/** Without a word, asking for asymmetric errors would seem to have done nothing. */
const looksSymmetric = computed(() => {
  const all = result ? Object.values(result.parameters).map((estimate) => shownEstimate(result, estimate)) : []
  const profiled = all.filter(({ errorUp }) => typeof errorUp === 'number')
  return profiled.length > 0 && profiled.every((estimate) => estimateText(estimate).includes('±'))
})

function copy({ name, estimate: { value, error, errorDown, errorUp } }: EstimateRow): Promise<void> {
  const errors =
    typeof errorDown === 'number' && typeof errorUp === 'number' ? [errorDown, errorUp] : error === null ? [] : [error]
  return copyText([value, ...errors].join('\t'), `${name} with all its digits`)
}
</script>

<template>
  <div class="stack">
    <p v-if="looksSymmetric" class="muted small">The upper and lower errors agree to the digits shown.</p>
    <GroupResults v-if="result?.groups && parameters.quantity" :fit :result :quantity="parameters.quantity" />
    <div v-else class="columns">
      <table class="plain-table estimates" aria-label="Parameters">
        <tr v-for="row in estimates" :key="row.key">
          <th scope="row"><MathText :text="`$${row.latex}$`" :plain="row.name" /></th>
          <td>
            <span class="value">{{ row.text }}</span> <span class="muted">{{ remarkOn(row.estimate) }}</span>
          </td>
          <td>
            <UiButton
              :disabled="row.estimate.undetermined"
              :label="`Copy ${row.name} with all digits`"
              :icon="Copy"
              icon-only
              @click="copy(row)"
            />
          </td>
        </tr>
      </table>
      <dl>
        <div v-for="{ name, text, help } in statistics" :key="name" class="row" :title="help">
          <dt class="muted grow">{{ name }}</dt>
          <dd class="numeric">{{ text }}</dd>
        </div>
      </dl>
    </div>
    <LackOfFit v-if="result?.lackOfFit" :test="result.lackOfFit" />
    <details class="muted small">
      <summary>What these numbers mean</summary>
      <div class="stack numeric">
        <p>{{ result?.errorMethod }}</p>
        <p v-for="{ name, help } in statistics" :key="name">
          <b>{{ name }}</b> {{ help }}
        </p>
      </div>
    </details>
  </div>
</template>

<style scoped>
.columns {
  display: flex;
  flex-wrap: wrap;
  align-items: flex-start;
  justify-content: space-between;
  gap: 8px 24px;
}
.estimates :is(th, td) {
  padding: 0 10px 0 0;
}
.value {
  font-size: 13.5px;
  font-weight: 550;
}
.estimates .button {
  height: 23px;
}
.estimates tr:not(:hover, :focus-within) .button {
  opacity: 0;
}
dl {
  display: grid;
  grid: repeat(4, 23px) / auto-flow minmax(100px, max-content);
  gap: 0 22px;
}
dt {
  white-space: nowrap;
  cursor: help;
}
dd {
  white-space: nowrap;
}
details .stack {
  gap: 3px;
  padding-top: 4px;
}
b {
  color: var(--text);
  font-weight: 580;
}
</style>

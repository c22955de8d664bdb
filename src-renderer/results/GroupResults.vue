<script setup lang="ts">
import { computed } from 'vue'
import type { FitResult } from '@shared/contract/result'
import type { Fit } from '@shared/project/project'
import type { QuantityOf } from '@shared/project/quantities'
import { combinationTable } from '@shared/report/group-combinations'
import { type GroupColumn, groupTable, sharedRows } from '@shared/report/group-table'
import { remarkOn, statisticRows } from '@shared/report/rows'
import { doubtsAbout } from '@shared/report/verdicts'
import MathText from '../ui/MathText.vue'
import CompareButton from './CompareButton.vue'
import ComparisonCard from './ComparisonCard.vue'
import ResultGrid from './ResultGrid.vue'

const { result, quantity } = defineProps<{ fit: Fit; result: FitResult; quantity: QuantityOf }>()
const shared = computed(() => sharedRows(result, quantity))
const table = computed(() => groupTable(result, quantity))
const combined = computed(() => combinationTable(result, quantity))
const canCompare = computed(() => (result.groups?.length ?? 0) > 1)
const isFitted = ({ kind, exact }: GroupColumn): boolean =>
  kind === 'parameter' && !exact.estimates.some(({ fixed }) => fixed)
</script>

<template>
  <ul v-if="shared.length > 0" class="row wrap shared" aria-label="Shared parameters">
    <li class="muted" aria-hidden="true">Shared</li>
    <li v-for="{ key, latex, name, text, estimate, isDerived } in shared" :key class="row">
      <MathText :text="`$${latex}$`" :plain="name" />
      <span class="numeric value">{{ text }}</span>
      <span v-if="remarkOn(estimate)" class="muted">{{ remarkOn(estimate) }}</span>
      <CompareButton v-if="canCompare && !isDerived && !estimate.fixed" :fit :name="key" :shown="name" />
    </li>
  </ul>
  <ResultGrid v-if="table" :table label="Groups">
    <template #head="{ column }">
      <CompareButton v-if="canCompare && isFitted(column)" :fit :name="column.key" :shown="column.name" />
    </template>
  </ResultGrid>
  <dl class="row wrap" aria-label="Goodness of the whole fit">
    <div v-for="{ name, text, help } in statisticRows(result.statistics)" :key="name" class="row" :title="help">
      <dt class="muted">{{ name }}</dt>
      <dd class="numeric">{{ text }}</dd>
    </div>
  </dl>
  <ResultGrid v-if="combined" :table="combined" label="What the data still determine" />
  <ComparisonCard
    v-for="comparison in result.comparisons"
    :key="comparison.parameter"
    :comparison
    :quantity="quantity(comparison.parameter)"
    :doubts="doubtsAbout(comparison, result)"
  />
</template>

<style scoped>
.shared,
dl {
  gap: 0 14px;
}
.value {
  font-weight: 550;
}
dt {
  cursor: help;
}
</style>

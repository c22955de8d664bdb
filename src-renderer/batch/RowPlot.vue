<script setup lang="ts">
import { computed, ref, toRef } from 'vue'
import type { BatchConfig, RowDetail } from '@shared/batch/results'
import { lossChart, type RecordKind, rowChart } from '@shared/batch/row-charts'
import { FLAG_HELP } from '@shared/batch/words'
import { roundedText, roundEstimate } from '@shared/figure/rounding'
import type { FullStyle } from '@shared/figure/style'
import { finiteOrNull } from '@shared/numeric/arrays'
import UiButton from '../ui/UiButton.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiTabs from '../ui/UiTabs.vue'
import { openRowAsFit } from './actions'
import BatchFigure from './BatchFigure.vue'
import { useBatchResults } from './results'

const { config, row } = defineProps<{ config: BatchConfig; row: RowDetail }>()
const results = useBatchResults()
const plot = toRef(results, 'rowPlot')
const chosen = ref<RecordKind>('bootstrap')
const records = computed(() =>
  row.bootstrap && row.convergence ? chosen.value : row.bootstrap ? 'bootstrap' : 'convergence'
)
const chartOf = (style: FullStyle): ReturnType<typeof rowChart> =>
  (plot.value === 'loss' ? lossChart : rowChart)(style, config, row, records.value)
const estimates = computed(() =>
  config.quantities
    .map(
      (name, j) =>
        `${name} = ${roundedText(roundEstimate({ value: finiteOrNull(row.values[j]), error: finiteOrNull(row.errors[j]) }))}`
    )
    .join(',  ')
)
</script>

<template>
  <BatchFigure :plot :name="`Row ${row.name}`" :chart-of>
    <UiTabs
      v-model="plot"
      label="Plots of the row"
      :tabs="{ curves: 'Curves', loss: 'Loss' }"
      @update:model-value="results.active = $event"
    />
    <UiSelect
      v-if="row.bootstrap && row.convergence"
      label="Refits"
      bare
      :value="chosen"
      :options="{ bootstrap: 'Bootstrap refits', convergence: 'Random starts' }"
      @choose="chosen = $event"
    />
    <span v-else class="grow" />
    <UiButton label="Open as a fit" kind="quiet" @click="openRowAsFit" />
    <template #below>
      <p class="below numeric small" role="status">
        <b>{{ row.name }}</b>: <template v-if="!row.reason">{{ estimates }}. </template
        ><span class="flag">{{ row.reason ?? FLAG_HELP[row.flag] }}</span>
      </p>
    </template>
  </BatchFigure>
</template>

<style scoped>
.below {
  padding: 3px 10px;
  border-top: 1px solid var(--line);
}
.flag {
  color: var(--warning);
}
</style>

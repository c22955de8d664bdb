<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue'
import { cloudChart, type CloudPlot, withAxesOf } from '@shared/batch/charts'
import type { Cloud, CloudRequest, Overview } from '@shared/batch/results'
import type { FullStyle } from '@shared/figure/style'
import { keepEntries } from '@shared/records'
import { call } from '../state/bridge'
import { useTasks } from '../state/tasks'
import UiSelect from '../ui/UiSelect.vue'
import BatchFigure from './BatchFigure.vue'
import { columnTitle } from './column-words'
import { useBatchResults } from './results'

const { folder, overview } = defineProps<{ folder: string; overview: Overview }>()
const results = useBatchResults()
const shown = shallowRef<{ request: CloudRequest; cloud: Cloud }>()
const columns = computed(() =>
  overview.columns.map((name) => [name, results.hasShortNames ? name : columnTitle(overview.config, name)] as const)
)
const request = computed(() => withAxesOf(results.styles.cloud, results.plot))
const chartOf = computed(() => {
  const { value } = shown
  return value && ((style: FullStyle) => cloudChart(style, overview.config, value.request, value.cloud))
})

watch(
  () => JSON.stringify([folder, overview.config.run, request.value, results.filter]),
  async () => {
    const plot = request.value
    shown.value = {
      request: plot,
      cloud: await useTasks().track(
        'batch cloud',
        'Plotting',
        call('batch:cloud', { folder, filter: results.filter, plot }, 'batch cloud')
      )
    }
  },
  { immediate: true }
)

/** An axis that shows another column forgets its range and its label. */
function choose(change: Partial<CloudPlot>): void {
  const isRanked = (plot: Partial<CloudPlot>): boolean => plot.kind === 'ranked'
  const next = { ...results.plot, ...change }
  const changed = {
    x: 'x' in change || isRanked(next) !== isRanked(results.plot),
    y: 'y' in change,
    z: 'color' in change
  }
  results.styles.cloud = {
    ...results.styles.cloud,
    axes: keepEntries(results.styles.cloud.axes, (axis) => !changed[axis as keyof typeof changed])
  }
  results.plot = next
}
</script>

<template>
  <BatchFigure plot="cloud" name="All rows" :chart-of point-hint="Click to show this row." @row="results.select">
    <UiSelect
      label="Plot"
      bare
      :value="results.plot.kind"
      :options="{ points: 'Scatter', hexagons: 'Density', ranked: 'Ranked' }"
      @choose="choose({ kind: $event })"
    />
    <UiSelect
      label="Vertical axis"
      help="Vertical axis"
      bare
      :value="results.plot.y"
      :options="columns"
      @choose="choose({ y: $event })"
    />
    <template v-if="results.plot.kind !== 'ranked'">
      <span class="muted over">over</span>
      <UiSelect
        label="Horizontal axis"
        help="Horizontal axis"
        bare
        :value="results.plot.x"
        :options="columns"
        @choose="choose({ x: $event })"
      />
      <UiSelect
        label="Colour by"
        help="Colour by"
        bare
        :value="results.plot.color"
        :options="[['', 'No colour'], ...columns]"
        @choose="choose({ color: $event || undefined })"
      />
    </template>
  </BatchFigure>
</template>

<style scoped>
.over {
  flex: none;
}
</style>

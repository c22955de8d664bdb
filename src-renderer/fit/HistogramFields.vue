<script setup lang="ts">
import { computed } from 'vue'
import { LIMITS } from '@shared/limits'
import { extent, linspace } from '@shared/numeric/arrays'
import { type Data, findColumn, mainColumnId } from '@shared/project/project'
import { InputError } from '@shared/input-error'
import { brief } from '@shared/words'
import { useDocument } from '../state/document'
import { useFits } from '../state/fits'
import { useWorkspace } from '../state/workspace'
import { numbersOf } from '../ui/typed-numbers'
import UiNumber from '../ui/UiNumber.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'

type Histogram = Extract<Data, { type: 'histogram' }>

const { data } = defineProps<{ data: Histogram }>()
const [document, workspace, fits] = [useDocument(), useWorkspace(), useFits()]
const values = computed(() => findColumn(document.project, mainColumnId(data))?.values ?? new Float64Array())
const bins = computed(() => data.bins ?? fits.answer?.views[workspace.datasetIndex]?.total ?? 10)
const change = (changed: Partial<Histogram>, merge?: string): void =>
  workspace.editDataset('Binning', { data: { ...data, ...changed } }, merge)

function chooseContent(content: 'values' | 'counts'): void {
  const column = mainColumnId(data)
  workspace.editDataset('Binning', {
    data:
      content === 'values'
        ? { type: 'histogram', values: column }
        : { type: 'histogram', counts: column, range: [0, values.value.filter(Number.isFinite).length || 1] }
  })
}

function chooseBinning(binning: 'equal' | 'edges'): void {
  const { edges } = data
  if (binning === 'equal') return change({ edges: undefined, range: edges && [edges[0], edges[edges.length - 1]] })
  const [low, high] = data.range ?? extent(values.value)
  const size = data.counts ? bins.value : Math.min(bins.value, 20)
  change({
    bins: undefined,
    range: undefined,
    edges: Array.from(linspace(low, high, size + 1), (edge) => Number(edge.toPrecision(6)))
  })
}

function commitEdges(text: string): void {
  const edges = numbersOf(text)
  if (edges.length < 2 || edges.length > LIMITS.bins)
    throw new InputError(`Give from 2 to ${LIMITS.bins} edges, separated by spaces.`)
  change({ edges })
}
</script>

<template>
  <UiSelect
    label="It holds"
    :value="data.counts ? 'counts' : 'values'"
    :options="{ values: 'Single values', counts: 'Counts, one per bin' }"
    @choose="chooseContent"
  />
  <UiSelect
    label="Binning"
    :value="data.edges ? 'edges' : 'equal'"
    :options="{ equal: 'Equal bins', edges: 'Given edges' }"
    @choose="chooseBinning"
  />
  <UiText
    v-if="data.edges"
    label="Edges"
    :value="data.edges.map((edge) => brief(edge, 15)).join(' ')"
    :commit="commitEdges"
  />
  <div v-else-if="!data.counts" class="row">
    <UiNumber
      label="Bins"
      whole
      :min="1"
      :max="LIMITS.bins"
      :value="data.bins"
      :placeholder="String(bins)"
      :commit="(value) => change({ bins: value })"
    />
    <input
      type="range"
      aria-label="Number of bins"
      min="3"
      :max="Math.max(200, bins)"
      :value="bins"
      @input="change({ bins: ($event.target as HTMLInputElement).valueAsNumber }, 'bins')"
    />
  </div>
  <template v-if="data.counts">
    <UiNumber
      label="Underflow"
      help="Entries below the first bin."
      :min="0"
      :value="data.underflow"
      placeholder="0"
      :commit="(underflow) => change({ underflow })"
    />
    <UiNumber
      label="Overflow"
      help="Entries above the last bin."
      :min="0"
      :value="data.overflow"
      placeholder="0"
      :commit="(overflow) => change({ overflow })"
    />
  </template>
</template>

<style scoped>
input {
  width: 120px;
}
</style>

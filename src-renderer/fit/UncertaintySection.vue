<script setup lang="ts">
import { Plus, X } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { Weighting, XValues } from '@shared/contract/request'
import { extent } from '@shared/numeric/arrays'
import {
  type Dataset,
  findColumn,
  type Fit,
  mainColumnId,
  type Source,
  variableColumnIds
} from '@shared/project/project'
import { replaceAt } from '@shared/records'
import { isScatterName } from '@shared/table/replicates'
import { useDocument } from '../state/document'
import { useGroups } from '../state/groups'
import { useWorkspace } from '../state/workspace'
import type { MenuItem } from '../ui/menu-item'
import UiButton from '../ui/UiButton.vue'
import UiChecklist from '../ui/UiChecklist.vue'
import UiMenu from '../ui/UiMenu.vue'
import UiSection from '../ui/UiSection.vue'
import { datasetForm } from './dataset-form'
import SourceCard from './SourceCard.vue'
import WeightingField from './WeightingField.vue'

const { fit, dataset } = defineProps<{ fit: Fit; dataset: Dataset }>()
const [document, workspace] = [useDocument(), useWorkspace()]
const groups = useGroups()
const open = ref('')
const own = computed(() => dataset.uncertainties ?? [])
const shared = computed(() => fit.request.sharedUncertainties ?? [])
const names = computed(() => fit.request.datasets.flatMap(({ name }) => name ?? []))
const form = computed(() => datasetForm(dataset, fit.request))
/** An implicit curve has no model value to refer to. */
const reference = computed(() => (form.value === 'implicit' ? 'data' : 'model'))
const approximatesCounts = computed(() => dataset.cost === 'gauss_approximation')
const takesSources = computed(
  () =>
    approximatesCounts.value ||
    (dataset.cost ?? (dataset.data.type === 'xy' || dataset.data.type === 'indexed' ? 'chi2' : '')) === 'chi2'
)

const takesWeights = computed(() => form.value === 'plain' && shared.value.length === 0 && !approximatesCounts.value)
const columnsInUse = computed(() =>
  own.value.flatMap((source) => {
    const isUsed = source.enabled !== false && source.axis !== 'x' && typeof source.value === 'string'
    const column = isUsed && findColumn(document.project, String(source.value))
    return column ? { source, column } : []
  })
)
/** Where the number of values is known, the results warn. */
const scatter = computed(
  () => columnsInUse.value.find(({ source, column }) => !source.replicates && isScatterName(column.name))?.column
)
const unpaired = computed(
  () =>
    groups.kind === 'columns' &&
    columnsInUse.value.find(({ column }) => column.errorOf !== mainColumnId(dataset.data))?.column
)

/** A hundredth of the column's span, to one digit: a size to be replaced, and one that can be seen. */
function firstSize(axis: 'x' | 'y'): number {
  const [low, high] = extent(
    findColumn(document.project, axis === 'x' ? variableColumnIds(dataset.data)[0] : mainColumnId(dataset.data))
      ?.values ?? []
  )
  return Number(((high - low) / 100).toPrecision(1)) || 1
}

function add(source: Source): void {
  open.value = `own ${own.value.length}`
  workspace.editDataset('Add Uncertainty', { uncertainties: [...own.value, source], weighting: undefined })
}

/** Weights take the place of the dataset's uncertainties, which stay, switched off. */
function weigh(weighting: Weighting): void {
  const uncertainties = own.value.map((source) => ({ ...source, enabled: false }))
  workspace.editDataset('Weights', { weighting, uncertainties })
}

function changeOwn(n: number, source: Source | undefined): void {
  const isUsed = source !== undefined && source.enabled !== false
  workspace.editDataset('Uncertainty', {
    uncertainties: replaceAt(own.value, n, source),
    ...(isUsed && { weighting: undefined })
  })
}

function addShared(): void {
  open.value = `shared ${shared.value.length}`
  workspace.editRequest('Add Uncertainty', {
    sharedUncertainties: [
      ...shared.value,
      { datasets: names.value, value: 0.01, relative: true, reference: 'model', correlation: 1 }
    ]
  })
}

function changeShared(n: number, source: Source | undefined, datasets = shared.value[n].datasets): void {
  workspace.editRequest('Uncertainty', {
    sharedUncertainties: replaceAt(shared.value, n, source && datasets.length > 0 ? { ...source, datasets } : undefined)
  })
}

/** Datasets that share an uncertainty are fitted as one, so their x must mean the same. */
function stateX(xValues: XValues, named: readonly string[] = [dataset.name ?? '']): void {
  const tied = shared.value.flatMap(({ datasets }) => (datasets.some((name) => named.includes(name)) ? datasets : []))
  const isMeant = (other: Dataset): boolean =>
    (other === dataset && named.includes(dataset.name ?? '')) || tied.includes(other.name ?? '')
  const datasets = fit.request.datasets.map((other) => (isMeant(other) ? { ...other, xValues } : other))
  workspace.editRequest('Meaning of x', { datasets })
}

const additions = computed((): MenuItem[] => {
  const used = [mainColumnId(dataset.data), ...variableColumnIds(dataset.data), ...own.value.map(({ value }) => value)]
  const column = workspace.fitTable?.columns.find(
    ({ id, values }) => !used.includes(id) && values.some(Number.isFinite)
  )
  return [
    { label: 'One value for every y', run: () => add({ axis: 'y', value: firstSize('y') }) },
    {
      label: 'A percentage of y',
      run: () => add({ axis: 'y', value: 0.02, relative: true, reference: reference.value })
    },
    { label: 'A column of the table', disabled: !column, run: () => add({ axis: 'y', value: column?.id }) },
    {
      label: 'One value for every x',
      disabled: dataset.data.type !== 'xy',
      run: () => add({ axis: 'x', value: firstSize('x') })
    },
    {
      label: 'Counting statistics (√N)',
      disabled: own.value.length + shared.value.length > 0 || form.value !== 'plain',
      run: () =>
        workspace.editDataset('Counting Statistics', {
          cost: 'poisson',
          loss: undefined,
          lossScale: undefined,
          weighting: undefined
        })
    },
    'separator',
    { label: 'Weights 1/y', disabled: !takesWeights.value, run: () => weigh('1/y') },
    { label: 'Weights 1/y²', disabled: !takesWeights.value, run: () => weigh('1/y^2') },
    'separator',
    { label: 'A common offset of y', run: () => add({ axis: 'y', value: firstSize('y'), correlation: 1 }) },
    {
      label: 'A common scale error of y',
      run: () => add({ axis: 'y', value: 0.01, relative: true, reference: reference.value, correlation: 1 })
    },
    ...(names.value.length > 1 && form.value !== 'implicit'
      ? [{ label: 'One shared between datasets', run: addShared }]
      : [])
  ]
})
const disclosure = (key: string): object => ({
  open: open.value === key,
  'onUpdate:open': (isOpen: boolean) => (open.value = isOpen ? key : '')
})
</script>

<template>
  <UiSection title="Uncertainties">
    <template #actions
      ><UiMenu v-if="takesSources" label="Add an uncertainty" :icon="Plus" :items="additions"
    /></template>
    <WeightingField v-if="dataset.weighting" :weighting="dataset.weighting" />
    <div v-else-if="!takesSources" class="row">
      <p class="muted grow">They follow from the counting statistics.</p>
      <UiButton
        v-if="dataset.data.type === 'xy' || dataset.data.type === 'indexed'"
        label="Do not use counting statistics"
        :icon="X"
        icon-only
        @click="workspace.editDataset('Cost', { cost: undefined })"
      />
    </div>
    <p v-else-if="approximatesCounts" class="muted">
      Each point has its expected count as its variance. Uncertainties added here come on top of that.
    </p>
    <p v-else-if="!own.length && !shared.length" class="muted">
      None given, so the errors are estimated from the scatter. Add yours with + to test the model.
    </p>
    <SourceCard
      v-for="(source, n) in own"
      :key="n"
      v-bind="disclosure(`own ${n}`)"
      :label="`Uncertainty ${n + 1}`"
      :source
      :data="dataset.data"
      :first-size
      :x-values="dataset.xValues"
      :is-implicit="form === 'implicit'"
      @mean="stateX"
      @change="changeOwn(n, $event)"
    />
    <SourceCard
      v-for="(source, n) in shared"
      :key="`shared ${n}`"
      v-bind="disclosure(`shared ${n}`)"
      :label="`Shared uncertainty ${n + 1}`"
      :source
      :data="dataset.data"
      :first-size
      :x-values="fit.request.datasets.find(({ name }) => name === source.datasets[0])?.xValues"
      is-shared
      @mean="stateX($event, source.datasets)"
      @change="changeShared(n, $event)"
    >
      <UiChecklist
        label="Datasets that share it"
        :items="names.map((name) => ({ id: name, name }))"
        :model-value="source.datasets"
        @update:model-value="changeShared(n, source, $event)"
      />
    </SourceCard>
    <p v-if="unpaired" class="muted small">
      “{{ unpaired.name }}” serves every y column. To give each its own, pair them in the Data view.
    </p>
    <p v-if="scatter" class="muted small">
      If “{{ scatter.name }}” comes from five values or fewer, it is too noisy to weight by. Switch it off, or fit the
      single values.
    </p>
    <p v-if="form === 'complex' && own.length" class="muted small">
      An uncertainty of y holds for the real and the imaginary part alike. A percentage refers to the modulus.
    </p>
  </UiSection>
</template>

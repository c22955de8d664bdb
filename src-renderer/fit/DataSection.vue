<script setup lang="ts">
import { Plus, X } from '@lucide/vue'
import { computed, ref } from 'vue'
import { isComplex } from '@shared/contract/scope'
import { InputError } from '@shared/input-error'
import { guessInWindow } from '@shared/project/complex-fit'
import { asKind, DATA_KINDS, withData, withVariables } from '@shared/project/data-kinds'
import { measuredColumns } from '@shared/project/first-fit'
import { excludedCount, extentOf } from '@shared/project/group-extents'
import { isGrouped } from '@shared/project/groups'
import {
  type Data,
  type Dataset,
  type Fit,
  mainColumnId,
  type Table,
  variableColumnIds,
  withDataset,
  withoutDataset
} from '@shared/project/project'
import { replaceAt } from '@shared/records'
import { uniqueName } from '@shared/table/table'
import { brief, count } from '@shared/words'
import { useDocument } from '../state/document'
import { useGroups } from '../state/groups'
import { replaceDataset } from '../state/new-fits'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import UiRange from '../ui/UiRange.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'
import { columnOptions } from './column-options'
import { asReal, withSecondPart } from './complex-data'
import ComplexFields from './ComplexFields.vue'
import { lexemesOf } from './editor/lexemes'
import { fitAllPoints, setRange } from './fit-range'
import { groupMenu } from './group-menu'
import GroupOffer from './GroupOffer.vue'
import HistogramFields from './HistogramFields.vue'
import MembersField from './MembersField.vue'

const { fit, dataset } = defineProps<{ fit: Fit; dataset: Dataset }>()
const [document, workspace] = [useDocument(), useWorkspace()]
const { xy, ...OTHER_KINDS } = DATA_KINDS
const KINDS = { xy, complex: 'x and complex y', ...OTHER_KINDS }
const groups = useGroups()
const excluded = computed(() => excludedCount(document.project, fit, dataset))
const showsLabels = ref(false)
const table = computed(() => workspace.fitTable)
const columns = computed(() => columnOptions(table.value))
const variables = computed(() => variableColumnIds(dataset.data))
const spare = computed(
  () =>
    table.value &&
    measuredColumns(table.value).find(({ id }) => ![...variables.value, mainColumnId(dataset.data)].includes(id))
)
const range = computed(() => (dataset.data.type === 'indexed' ? undefined : dataset.data.range))
const hasRange = computed(() =>
  dataset.data.type === 'histogram'
    ? !dataset.data.edges
    : dataset.data.type !== 'indexed' && variables.value.length < 2
)
const whole = computed(() =>
  dataset.data.type === 'histogram' && dataset.data.counts
    ? [0, 1]
    : extentOf(document.project, fit, variables.value[0] ?? mainColumnId(dataset.data))
)

const kindOf = (data: Data): keyof typeof KINDS => (isComplex(data) ? 'complex' : data.type)

function change(label: string, changed: (of: Table) => Dataset): Promise<void> | undefined {
  return table.value && replaceDataset(label, changed(table.value))
}

function chooseTable(id: string): Promise<void> {
  const chosen = document.project.tables.find((other) => other.id === id)
  const guessed = chosen && guessInWindow(chosen)?.dataset
  if (!guessed) throw new InputError('That table has no numbers yet.')
  const isAlike = kindOf(guessed.data) === kindOf(dataset.data) && variables.value.length < 2
  return replaceDataset('Table', { ...guessed, name: dataset.name, model: isAlike ? dataset.model : '' })
}

/** A formula with j is kept for complex data. For real ones, its j would turn into a parameter. */
function ofKind(of: Table, kind: keyof typeof KINDS): Dataset {
  if (kind !== 'complex' && kind !== 'xy') return asKind(dataset, of, kind)
  const base = dataset.data.type === 'xy' ? dataset : asKind(dataset, of, 'xy')
  if (base.data.type !== 'xy') return base
  const data = kind === 'complex' ? withSecondPart(base.data, of) : asReal(base.data)
  const hasUnit = lexemesOf(String(base.model)).some(({ text }) => text === 'j' || text === 'const.j')
  return { ...withData(base, of, data), cost: undefined, model: kind === 'complex' && hasUnit ? base.model : '' }
}

function chooseMain(id: string): Promise<void> | undefined {
  const { data } = dataset
  const changed: Data =
    data.type === 'xy'
      ? { ...data, y: id }
      : data.type === 'histogram' && data.counts
        ? { ...data, counts: id }
        : { type: data.type, values: id }
  return change('Column', (of) => withData(dataset, of, changed))
}

function commitRange(low: number | undefined, high: number | undefined): void {
  const ends: [number, number] = [low ?? whole.value[0], high ?? whole.value[1]]
  if (!(ends[0] < ends[1]))
    throw new InputError(`The data run from ${brief(whole.value[0])} to ${brief(whole.value[1])}.`)
  if (dataset.data.type === 'histogram' && dataset.data.counts)
    workspace.editDataset('Range', { data: { ...dataset.data, range: ends } })
  else setRange(low === undefined && high === undefined ? undefined : ends)
}

function renameDataset(typed: string): void {
  const { datasets, sharedUncertainties } = fit.request
  const name =
    typed.trim() || datasets.length > 1
      ? uniqueName(
          typed.trim() || 'Dataset',
          datasets.flatMap((other) => (other === dataset ? [] : (other.name ?? [])))
        )
      : undefined
  const shared = sharedUncertainties?.map((source) => ({
    ...source,
    datasets: source.datasets.map((old) => (old === dataset.name ? (name ?? old) : old))
  }))
  workspace.editFit('Label', (old) =>
    withDataset({ ...old, request: { ...old.request, sharedUncertainties: shared } }, workspace.datasetIndex, { name })
  )
}
</script>

<template>
  <UiSection title="Data">
    <template #actions>
      <UiMenu v-if="!isGrouped(fit)" label="Groups" :items="groupMenu(fit)" quiet />
      <UiButton label="Labels" kind="quiet" :pressed="showsLabels" @click="showsLabels = !showsLabels" />
    </template>
    <div v-if="fit.request.datasets.length > 1" class="row">
      <UiSelect
        label="Dataset"
        :value="String(workspace.datasetIndex)"
        :options="fit.request.datasets.map(({ name }, d) => [String(d), name ?? `Dataset ${d + 1}`] as const)"
        @choose="workspace.chosen = { ...workspace.chosen, dataset: Number($event) }"
      />
      <UiButton
        label="Remove this dataset"
        :icon="X"
        icon-only
        @click="workspace.editFit('Remove Dataset', (old) => withoutDataset(old, workspace.datasetIndex))"
      />
    </div>
    <MembersField v-if="groups.kind === 'tables'" label="Tables" :fit kind="tables" />
    <UiSelect
      v-else-if="document.project.tables.length > 1 || !table"
      label="Table"
      :value="table?.id"
      :options="document.project.tables.map(({ id, name }) => [id, name] as const)"
      @choose="chooseTable"
    />
    <UiSelect
      label="Kind"
      :value="kindOf(dataset.data)"
      :options="KINDS"
      @choose="(kind) => change('Kind of Data', (of) => ofKind(of, kind))"
    />
    <div v-for="(id, n) in variables" :key="n" class="row">
      <UiSelect
        :label="variables.length > 1 ? `Variable ${n + 1}` : 'x'"
        :value="id"
        :options="columns"
        @choose="(chosen) => change('Column', (of) => withVariables(dataset, of, replaceAt(variables, n, chosen)))"
      />
      <UiButton
        v-if="n > 0"
        :label="`Remove variable ${n + 1}`"
        :icon="X"
        icon-only
        @click="change('Remove Variable', (of) => withVariables(dataset, of, replaceAt(variables, n, undefined)))"
      />
      <UiButton
        v-else-if="spare && !isComplex(dataset.data)"
        label="Add a variable"
        :icon="Plus"
        icon-only
        @click="change('Add Variable', (of) => withVariables(dataset, of, [...variables, spare?.id ?? '']))"
      />
    </div>
    <MembersField
      v-if="groups.kind === 'columns'"
      :label="dataset.data.type === 'xy' ? 'y' : 'Columns'"
      :fit
      kind="columns"
    />
    <ComplexFields
      v-if="table && dataset.data.type === 'xy' && isComplex(dataset.data)"
      :data="dataset.data"
      :table
      @change="(label, data) => change(label, (of) => withData(dataset, of, data))"
    />
    <UiSelect
      v-else-if="groups.kind !== 'columns'"
      :label="dataset.data.type === 'xy' ? 'y' : 'Column'"
      :value="mainColumnId(dataset.data)"
      :options="columns"
      @choose="chooseMain"
    />
    <GroupOffer v-if="!isGrouped(fit) && fit.request.datasets.length === 1" :fit />
    <HistogramFields v-if="dataset.data.type === 'histogram'" :data="dataset.data" />
    <UiRange
      v-if="hasRange"
      label="Range"
      :low="range?.[0]"
      :high="range?.[1]"
      :placeholders="whole.map((end) => (Number.isFinite(end) ? brief(end, 6) : ''))"
      :commit="commitRange"
    />
    <div v-if="excluded > 0 || (range && dataset.data.type === 'xy')" class="row">
      <span class="muted grow">{{
        excluded > 0 ? `${count(excluded, 'point')} excluded` : 'Only the range is fitted'
      }}</span>
      <UiButton label="Fit all points" kind="quiet" @click="fitAllPoints" />
    </div>
    <template v-if="showsLabels">
      <UiText label="Dataset label" :value="dataset.name" :placeholder="fit.name" :commit="renameDataset" />
      <UiText
        v-for="axis in ['x', 'y'] as const"
        :key="axis"
        :label="`${axis} label`"
        help="$...$ is LaTeX, as in $\tau$ (ms)."
        :value="dataset[`${axis}Label`]"
        placeholder="from the column"
        :commit="(text) => workspace.editDataset('Label', { [`${axis}Label`]: text || undefined })"
      />
    </template>
  </UiSection>
</template>

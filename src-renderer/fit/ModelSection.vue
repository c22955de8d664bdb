<script setup lang="ts">
import { Bookmark, LibraryBig, ListOrdered } from '@lucide/vue'
import { computed, ref, shallowRef } from 'vue'
import { scopeOf } from '@shared/contract/scope'
import { buildModel } from '@shared/formula/library'
import { type Background, BACKGROUNDS } from '@shared/formula/library-entry'
import { recognise, withModel } from '@shared/project/library-choice'
import { spelled } from '@shared/formula/spelling'
import { shortName } from '@shared/project/names'
import { hasSystem, ordersIn } from '@shared/formula/system/outline'
import { type Choice, type Completion, completionOf } from '@shared/project/complete-system'
import { type Dataset, findColumn, type Fit, variableColumnIds, withDataset } from '@shared/project/project'
import { entryOf, keepEntries } from '@shared/records'
import { listWords } from '@shared/words'
import { useDocument } from '../state/document'
import { useFits } from '../state/fits'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiCheck from '../ui/UiCheck.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import { datasetForm } from './dataset-form'
import FormulaEditor from './editor/FormulaEditor.vue'
import { reportsOn } from './formulas'
import { draftPreviewOf, previewOf } from './model-lines'
import ModelPreview from './ModelPreview.vue'
import SaveModelDialog from './SaveModelDialog.vue'

const { fit, dataset } = defineProps<{ fit: Fit; dataset: Dataset }>()
const emit = defineEmits<{ curve: [name: string] }>()
const [document, workspace, fits, parameters] = [useDocument(), useWorkspace(), useFits(), useParameters()]
const isSaving = ref(false)
const drafted = shallowRef<Choice>()
const known = computed(() => recognise(dataset.data, dataset.model))
/** The settings of a library model make no sense beside the draft of a system. */
const shown = computed(() => (drafted.value ? undefined : known.value))
const variables = computed(() => {
  const { data } = dataset
  if (data.type === 'indexed') return ['i']
  if (data.type === 'xy' && typeof data.x !== 'string') return Object.keys(data.x).map(spelled)
  const column = findColumn(document.project, data.type === 'xy' ? variableColumnIds(data)[0] : data.values)
  return [...new Set(['x', ...(column ? [spelled(shortName(column))] : [])])]
})
const form = computed(() => datasetForm(dataset, fit.request))
const hint = computed(() => {
  if (form.value === 'implicit') return 'An implicit curve in x and y. Each point is moved onto it by the shortest way.'
  if (dataset.data.type === 'indexed') return 'One formula in i (from 0), or one line for each value.'
  if (hasSystem(String(dataset.model)))
    return 'A last line says what was measured, if there is a choice. Other names are parameters.'
  const states = [...ordersIn(fit.request.definitions).keys()]
  if (states.length > 0)
    return `What this dataset measures: ${listWords(states, 6).replace(/ and (?!\d)/, ', ')}, or a formula of them.`
  const isSeveral = variableColumnIds(dataset.data).length > 1
  const written = variables.value.join(isSeveral ? ', ' : ' or ')
  const unit = form.value === 'complex' ? ', and the imaginary unit as j' : ''
  const systems = dataset.data.type === 'xy' && !isSeveral && !unit ? " Or write A' = -k*A, or A -> B : k." : ''
  return `Write the variable${isSeveral ? 's' : ''} as ${written}${unit}. Other names are parameters.${systems}`
})
const reports = computed(() => reportsOn(fit, dataset, fits.reports))
const preview = computed(() =>
  drafted.value ? draftPreviewOf(drafted.value, workspace.datasetIndex) : previewOf(fit, dataset, 'model')
)

/** The library's derived quantities hold for its formula, and would mislead beside another. */
function withTyped(old: Fit, model: Dataset['model']): Fit {
  const changed = withDataset(old, workspace.datasetIndex, { model })
  const derived = keepEntries(old.request.derived, (name, formula) => entryOf(known.value?.derived, name) !== formula)
  return {
    ...changed,
    request: { ...changed.request, derived: { ...recognise(dataset.data, model)?.derived, ...derived } }
  }
}

function type(model: Dataset['model']): void {
  workspace.editFit('Formula', (old) => withTyped(old, model), 'formula')
}

/** A shared system is completed where it is typed. */
function complete(text: string): Completion | undefined {
  return hasSystem(text) ? completionOf(document.project, withTyped(fit, text), workspace.datasetIndex) : undefined
}

function rebuild(order: number | undefined, background: Background | undefined): void {
  const entry = known.value?.entry
  if (entry)
    workspace.editFit('Model', (fit) => withModel(fit, workspace.datasetIndex, buildModel(entry, order, background)))
}
</script>

<template>
  <UiSection :title="shown ? `Model: ${shown.entry.title}` : 'Model'">
    <template #actions>
      <UiButton
        label="Save to my models…"
        :icon="Bookmark"
        icon-only
        :disabled="typeof dataset.model !== 'string' || !dataset.model"
        @click="isSaving = true"
      />
      <UiButton
        label="Compare models…"
        :icon="ListOrdered"
        icon-only
        :disabled="fit.request.datasets.length > 1 || form === 'implicit'"
        @click="workspace.dialog = 'compare'"
      />
      <UiButton label="Library" :icon="LibraryBig" kind="quiet" @click="workspace.dialog = 'library'" />
    </template>
    <FormulaEditor
      :key="dataset.data.type"
      v-model:drafted="drafted"
      :owner="dataset"
      label="Formula"
      :model="dataset.model"
      :names="[...variables, ...parameters.names.map(spelled)]"
      :kind="dataset.data.type === 'indexed' ? 'list' : 'formula'"
      :scope="scopeOf(fit.request, dataset.data)"
      :example="form === 'complex' ? 'for example R/(1 + j*2*pi*x*R*C)' : 'for example a*x + b'"
      :hint="known ? undefined : hint"
      :reports
      :complete
      @change="type"
      @curve="emit('curve', $event)"
    />
    <ModelPreview
      v-if="preview"
      :lines="preview"
      :plain="String(dataset.model)"
      :class="{ stale: fits.hasBrokenDraft && !drafted }"
    />
    <UiNumber
      v-if="shown && known?.entry.order"
      :label="known.entry.order.label"
      whole
      :min="known.entry.order.least"
      :max="known.entry.order.most"
      :value="known.order"
      :commit="(order) => rebuild(order, known?.background)"
    />
    <UiSelect
      v-if="shown && known?.entry.hasBackground"
      label="Background"
      :value="known.background"
      :options="BACKGROUNDS.map((name) => [name, name[0].toUpperCase() + name.slice(1)] as const)"
      @choose="rebuild(known.order, $event)"
    />
    <UiCheck
      v-if="dataset.data.type === 'histogram'"
      label="A density: multiply by the number of entries"
      help="Without this, the formula gives entries per unit of x, and needs an amplitude of its own."
      :checked="dataset.density !== false"
      @toggle="workspace.editDataset('Density', { density: $event && undefined })"
    />
    <UiCheck
      v-if="dataset.data.type === 'unbinned' || (dataset.data.type === 'histogram' && dataset.density !== false)"
      label="Normalise over the range"
      help="Divides the formula by its integral over the range."
      :checked="dataset.normalize"
      @toggle="workspace.editDataset('Normalise', { normalize: $event || undefined })"
    />
    <SaveModelDialog v-if="isSaving" :fit :dataset @close="isSaving = false" />
  </UiSection>
</template>

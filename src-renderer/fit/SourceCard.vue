<script setup lang="ts">
import { Trash2 } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { XValues } from '@shared/contract/request'
import { shiftDecimal } from '@shared/figure/rounding'
import { InputError } from '@shared/input-error'
import { type Data, mainColumnId, type Source } from '@shared/project/project'
import { describeSource, sharingWords } from '@shared/project/source-words'
import { brief } from '@shared/words'
import { useDocument } from '../state/document'
import { useWorkspace } from '../state/workspace'
import { matrixOf, matrixText, requireNumber } from '../ui/typed-numbers'
import UiButton from '../ui/UiButton.vue'
import UiCheck from '../ui/UiCheck.vue'
import UiDisclosure from '../ui/UiDisclosure.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'
import { columnOptions } from './column-options'

const { source, data, firstSize, xValues, isShared, isImplicit } = defineProps<{
  label: string
  source: Source
  data: Data
  firstSize: (axis: 'x' | 'y') => number
  xValues?: XValues
  isShared?: boolean
  /** Its x counts as measured, and it has no model value to be relative to. */
  isImplicit?: boolean
}>()
const emit = defineEmits<{ change: [source: Source | undefined]; mean: [xValues: XValues] }>()
const [document, workspace] = [useDocument(), useWorkspace()]
const FORMS = {
  number: 'A number',
  percent: 'A percentage',
  column: 'A column',
  weights: 'A column of weights, 1/σ',
  covariance: 'A covariance matrix'
}
const MEANINGS = { measured: 'I measured it', set: 'I set it' }
const SHARINGS = { joined: 'Over all their points', byRow: 'Row by row' }
const CORRELATIONS = {
  none: 'Independent',
  full: 'Fully correlated',
  partial: 'Partly correlated',
  matrix: 'By a matrix'
}

/** A matrix that is chosen, and not pasted yet. */
const awaited = ref<'covariance' | 'correlationMatrix'>()
const form = computed(() =>
  source.covariance || awaited.value === 'covariance'
    ? 'covariance'
    : source.weights
      ? 'weights'
      : typeof source.value === 'string'
        ? 'column'
        : source.relative
          ? 'percent'
          : 'number'
)
const correlation = computed(() =>
  source.correlationMatrix || awaited.value === 'correlationMatrix'
    ? 'matrix'
    : !source.correlation
      ? 'none'
      : source.correlation === 1
        ? 'full'
        : 'partial'
)
const words = computed(() => {
  const meaning = source.axis === 'x' && !isImplicit ? [`x ${xValues ?? 'set'}`] : []
  const sharing = isShared ? [sharingWords(source)] : []
  return [describeSource(document.project, data, source), ...meaning, ...sharing].join(', ')
})
/** A column has one dataset's rows, and so cannot cover several datasets end to end. */
const forms = computed(() =>
  isShared && !source.byRow ? { number: FORMS.number, percent: FORMS.percent, covariance: FORMS.covariance } : FORMS
)
const axes = computed((): [string, string][] => {
  const variables = data.type === 'xy' && typeof data.x !== 'string' ? Object.keys(data.x) : []
  return [
    ['y', 'y'],
    ['x', variables.length > 1 ? 'Each variable' : 'x'],
    ...variables.map((name): [string, string] => [`x ${name}`, name])
  ]
})
const columns = computed(() => columnOptions(workspace.fitTable))
const size = computed(() =>
  typeof source.value !== 'number'
    ? ''
    : source.relative
      ? `${brief(shiftDecimal(source.value, 2), 12)} %`
      : brief(source.value, 12)
)

function change(changed: Partial<Source>): void {
  awaited.value = undefined
  emit('change', { ...source, ...changed })
}

const NO_SIZE = {
  value: undefined,
  weights: undefined,
  covariance: undefined,
  relative: undefined,
  reference: undefined,
  replicates: undefined
}

function chooseForm(chosen: keyof typeof FORMS): void {
  const column =
    source.weights ??
    (typeof source.value === 'string' ? source.value : workspace.fitTable?.columns.at(-1)?.id) ??
    mainColumnId(data)
  if (chosen === 'covariance') awaited.value = chosen
  else
    change({
      ...NO_SIZE,
      ...{
        number: { value: firstSize(source.axis ?? 'y') },
        percent: percentage(2),
        column: { value: column },
        weights: { weights: column }
      }[chosen]
    })
}

function percentage(percent: number): Partial<Source> {
  const reference = source.axis === 'x' || isImplicit ? undefined : source.relative ? source.reference : 'model'
  return { value: shiftDecimal(percent, -2), relative: true, reference }
}

function commitSize(text: string): void {
  const value = requireNumber(text.replace(/%\s*$/, ''))
  if (value < 0) throw new InputError('An uncertainty must be 0 or more.')
  change(source.relative || text.includes('%') ? percentage(value) : { value })
}

function chooseCorrelation(chosen: keyof typeof CORRELATIONS): void {
  if (chosen === 'matrix') awaited.value = 'correlationMatrix'
  else change({ correlationMatrix: undefined, correlation: { none: undefined, full: 1, partial: 0.5 }[chosen] })
}

function chooseSharing(chosen: keyof typeof SHARINGS): void {
  // Fully correlated rows would be the same source as before.
  if (chosen === 'byRow')
    change({ byRow: true, correlation: source.correlation === 1 ? undefined : source.correlation })
  else if (form.value !== 'column' && form.value !== 'weights') change({ byRow: undefined })
  else change({ ...NO_SIZE, byRow: undefined, value: firstSize(source.axis ?? 'y') })
}

function chooseAxis(chosen: string): void {
  change(
    chosen === 'y'
      ? { axis: 'y', variable: undefined }
      : { axis: 'x', variable: chosen.slice(2) || undefined, reference: undefined }
  )
}
</script>

<template>
  <UiDisclosure :label>
    <template #summary="{ toggle }">
      <UiCheck
        :label="`Use ${label}`"
        bare
        :checked="source.enabled !== false"
        @toggle="change({ enabled: $event && undefined })"
      />
      <p class="grow words" :class="{ muted: source.enabled === false }" @click="toggle">
        <b v-if="source.name">{{ source.name }}: </b>{{ words }}
      </p>
    </template>
    <UiSelect
      v-if="isShared"
      label="Shared"
      help="Row by row: the same row of each dataset has the same error, as when one reading of x serves them all."
      :value="source.byRow ? 'byRow' : 'joined'"
      :options="SHARINGS"
      @choose="chooseSharing"
    />
    <UiSelect label="Given as" :value="form" :options="forms" @choose="chooseForm" />
    <UiText
      v-if="form === 'number' || form === 'percent'"
      label="Size"
      help="One standard deviation, such as 0.05 or 2 %."
      :value="size"
      :commit="commitSize"
    />
    <UiText
      v-else-if="form === 'covariance'"
      label="Covariance matrix"
      bare
      lines
      placeholder="Paste the matrix, one row on each line"
      :value="matrixText(source.covariance ?? [])"
      :commit="
        (text) =>
          change({ ...NO_SIZE, correlation: undefined, correlationMatrix: undefined, covariance: matrixOf(text) })
      "
    />
    <UiSelect
      v-else
      label="Column"
      :value="String(source.weights ?? source.value)"
      :options="columns"
      @choose="change(form === 'weights' ? { weights: $event } : { value: $event, replicates: undefined })"
    />
    <UiSelect
      v-if="data.type === 'xy'"
      label="On"
      :value="source.axis === 'x' ? ['x', source.variable ?? []].flat().join(' ') : 'y'"
      :options="axes"
      @choose="chooseAxis"
    />
    <template v-if="source.axis === 'x' && (!isImplicit || xValues === 'set')">
      <UiSelect label="How did you get x?" :value="xValues" :options="MEANINGS" @choose="emit('mean', $event)" />
      <p class="muted small">
        A measured x is a noisy reading, as from a ruler. A set x is the number that you dialled in, and the true x
        scatters about it.
      </p>
    </template>
    <UiCheck
      v-if="form === 'column' || source.covariance"
      label="The numbers are relative: 0.02 is 2 %"
      :checked="source.relative"
      @toggle="change({ relative: $event || undefined })"
    />
    <UiSelect
      v-if="source.relative && source.axis !== 'x' && (!isImplicit || source.reference === 'model')"
      label="Relative to"
      help="Relative to the data, points that happen to be low count for more, which pulls the fit down."
      :value="source.reference ?? 'data'"
      :options="{ model: 'The model (unbiased)', data: 'The data' }"
      @choose="change({ reference: $event })"
    />
    <template v-if="form !== 'covariance'">
      <UiSelect
        :label="source.byRow ? 'Rows are' : 'Points are'"
        help="Independent: it scatters each point anew. Fully correlated: it shifts all points together, as a calibration does."
        :value="correlation"
        :options="CORRELATIONS"
        @choose="chooseCorrelation"
      />
      <UiNumber
        v-if="correlation === 'partial'"
        label="Correlation"
        :min="0"
        :max="1"
        :value="source.correlation"
        :commit="(value) => change({ correlation: value })"
      />
      <UiText
        v-if="correlation === 'matrix'"
        label="Correlation matrix"
        bare
        lines
        placeholder="Paste the matrix, one row on each line"
        :value="matrixText(source.correlationMatrix ?? [])"
        :commit="(text) => change({ correlation: undefined, correlationMatrix: matrixOf(text) })"
      />
    </template>
    <slot />
    <div class="row">
      <UiText
        label="Name"
        :value="source.name"
        placeholder="optional"
        :commit="(name) => change({ name: name.trim() || undefined })"
      />
      <UiButton :label="`Delete ${label}`" :icon="Trash2" icon-only @click="emit('change', undefined)" />
    </div>
  </UiDisclosure>
</template>

<style scoped>
.words {
  padding: 3px 0;
  overflow-wrap: anywhere;
}
b {
  font-weight: 580;
}
</style>

<script setup lang="ts">
import { computed } from 'vue'
import type { FitResult } from '@shared/contract/result'
import { numberText } from '@shared/figure/rounding'
import { optionsOf, withoutUndefined } from '@shared/figure/setting'
import { fullStyle, PLOT_SETTINGS } from '@shared/figure/style'
import { InputError } from '@shared/input-error'
import { findColumn, type Fit, mainColumnId, variableColumnIds } from '@shared/project/project'
import { estimateText } from '@shared/report/rows'
import { datasetForm } from '../fit/dataset-form'
import { useDocument } from '../state/document'
import { useGroups } from '../state/groups'
import { useWorkspace } from '../state/workspace'
import { numbersOf } from '../ui/typed-numbers'
import UiButton from '../ui/UiButton.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'

const { fit } = defineProps<{ fit: Fit; result?: FitResult }>()
const [document, workspace] = [useDocument(), useWorkspace()]
const data = computed(() => fit.request.datasets[0].data)
const form = computed(() => datasetForm(fit.request.datasets[0], fit.request))
const variables = computed(() =>
  data.value.type === 'xy' && typeof data.value.x !== 'string' && Object.keys(data.value.x).length > 1
    ? Object.keys(data.value.x)
    : undefined
)
const units = computed(() => {
  const [main, x] = [mainColumnId(data.value), variableColumnIds(data.value)[0]].map(
    (id) => findColumn(document.project, id)?.unit ?? ''
  )
  // The model gives the value itself, and not its level in dB.
  if (data.value.type === 'xy' && data.value.decibel) return { x, y: '' }
  return data.value.type === 'xy' || data.value.type === 'indexed' ? { x, y: main } : { x: main, y: '' }
})
const labels = computed(() => useGroups().labels)
const groupOptions = computed(() => labels.value.map((label) => [label, label] as const))
const group = computed(
  () => labels.value.find((label) => label === String(fit.request.predict?.group)) ?? labels.value[0]
)
const typedX = computed(() => {
  const { x = [] } = fit.request.predict ?? {}
  return (Array.isArray(x) ? x : Object.values(x).flat()).join(' ')
})

function predict(change: NonNullable<Fit['request']['predict']>): void {
  const asked = withoutUndefined({ ...fit.request.predict, ...change })
  workspace.editRequest('Predict', { predict: Object.keys(asked).length > 0 ? asked : undefined })
}

function commitX(text: string): void {
  const [values, names] = [numbersOf(text), variables.value]
  if (names && values.length > 0 && values.length !== names.length)
    throw new InputError(`Give one number for each of ${names.join(', ')}.`)
  predict({
    x:
      values.length === 0 ? undefined : names ? Object.fromEntries(names.map((name, n) => [name, [values[n]]])) : values
  })
}
</script>

<template>
  <div class="stack">
    <div v-if="labels.length > 1 && form !== 'implicit'" class="row inline">
      <UiSelect label="Predict for" :value="group" :options="groupOptions" @choose="predict({ group: $event })" />
    </div>
    <div v-if="form === 'implicit'" class="row">
      <p class="muted">An implicit curve has no single y at an x. To predict one, write the model with solve(…).</p>
      <UiButton
        v-if="fit.request.predict"
        label="Stop predicting"
        @click="predict({ x: undefined, y: undefined, group: undefined })"
      />
    </div>
    <div v-else class="columns">
      <div class="stack">
        <UiText
          :label="`Model at ${variables?.join(', ') ?? 'x'}`"
          :value="typedX"
          placeholder="numbers, separated by spaces"
          :commit="commitX"
        />
        <table class="plain-table" aria-label="Predictions">
          <tr v-for="(row, n) in result?.predictions" :key="n">
            <td class="muted">
              at
              {{
                (typeof row.x === 'number' ? [row.x] : Object.values(row.x)).map((x) => numberText(x, 10)).join(', ')
              }}
            </td>
            <td>{{ row.imaginary ? 'Re ' : '' }}{{ estimateText(row, units.y) }}</td>
            <td v-if="row.imaginary">Im {{ estimateText(row.imaginary, units.y) }}</td>
          </tr>
        </table>
      </div>
      <div v-if="!variables && (form === 'plain' || fit.request.predict?.y)" class="stack">
        <UiText
          label="x at which y is"
          :value="fit.request.predict?.y?.join(' ')"
          placeholder="numbers, separated by spaces"
          :commit="(text) => predict({ y: text.trim() ? numbersOf(text) : undefined })"
        />
        <table class="plain-table" aria-label="Inverse predictions">
          <tr v-for="(row, n) in result?.inversePredictions" :key="n">
            <td class="muted">reaches {{ numberText(row.y, 10) }}</td>
            <td>
              {{
                row.x.length ? `at ${row.x.map((x) => estimateText(x, units.x)).join(';  ')}` : 'nowhere near the data'
              }}
            </td>
          </tr>
        </table>
      </div>
    </div>
    <div class="row inline band">
      <UiNumber
        label="Band (σ)"
        :help="PLOT_SETTINGS.bandSigma.help"
        :min="0.1"
        :max="10"
        :value="fit.style.bandSigma"
        placeholder="1"
        :commit="(bandSigma) => workspace.setStyle('Band', { ...fit.style, bandSigma })"
      />
      <UiSelect
        label="Band method"
        bare
        :help="PLOT_SETTINGS.bandMethod.help"
        :value="fullStyle(fit.style).bandMethod"
        :options="optionsOf(PLOT_SETTINGS.bandMethod)"
        @choose="workspace.setStyle('Band', { ...fit.style, bandMethod: $event })"
      />
      <span class="muted">These errors are the curve’s; a single new reading scatters more.</span>
    </div>
  </div>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 24px;
}
.band :deep(input) {
  width: 52px;
}
</style>

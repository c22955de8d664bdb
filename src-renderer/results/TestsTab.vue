<script setup lang="ts">
import { computed } from 'vue'
import { usualPair } from '@shared/batch/models'
import type { ConvergenceRequest } from '@shared/contract/request'
import type { FitResult } from '@shared/contract/result'
import { numberText, roundedText, roundEstimate } from '@shared/figure/rounding'
import type { Fit } from '@shared/project/project'
import { entryOf } from '@shared/records'
import ConvergenceFields from '../batch/ConvergenceFields.vue'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import UiCallout from '../ui/UiCallout.vue'
import UiCheck from '../ui/UiCheck.vue'
import UiSelect from '../ui/UiSelect.vue'
import FTest from './FTest.vue'
import QuantityName from './QuantityName.vue'

const { fit, result } = defineProps<{ fit: Fit; result?: FitResult }>()
const [workspace, parameters] = [useWorkspace(), useParameters()]
const free = computed(() => parameters.names.filter((name) => !parameters.settingsOf(name).fixed))
const pairs = computed(() => {
  const usual = usualPair(free.value) ?? []
  const all = free.value.flatMap((a, n) =>
    free.value.slice(n + 1).map((b): [string, string] => (usual[0] === b && usual[1] === a ? [b, a] : [a, b]))
  )
  return [['', 'None'] as const, ...all.map((pair) => [JSON.stringify(pair), pair.join(' and ')] as const)]
})
const repeats = computed(() =>
  [
    { title: 'Random starts', refits: result?.convergence },
    { title: 'Replicates', refits: result?.replicates }
  ].flatMap(({ title, refits }) => (refits ? { title, ...refits } : []))
)
const metrics = computed(() => {
  const { gamma, foldRange, bootstrap, convergence } = result?.identifiability ?? {}
  const listed = (title: string, values = {}): string[] =>
    Object.entries<number | null>(values).flatMap(([name, value]) =>
      value === null ? [] : `${title} ${name.replace('_', ' ')} ${numberText(value, 3)}`
    )
  return [
    ...listed('', { γ: gamma ?? null, 'fold range of the product': foldRange ?? null }),
    ...listed('bootstrap', bootstrap),
    ...listed('starts', convergence)
  ].join(', ')
})
/** Some start ended further from the best fit than its error. */
const hasStrays = computed(() =>
  Object.entries(result?.convergence?.quantities ?? {}).some(([name, { mean, range }]) => {
    const { value, error } = entryOf(result?.parameters, name) ?? {}
    return !!error && Math.max(range ?? 0, Math.abs((mean ?? 0) - (value ?? 0))) > error
  })
)

/** Ten errors to each side of the fit. The engine's 0 to 1 suits kinetics, and misses a peak at 589 nm altogether. */
function firstRanges(): ConvergenceRequest['ranges'] {
  const ranges = free.value.flatMap((name): [string, [number, number]][] => {
    const { value, error } = entryOf(result?.parameters, name) ?? {}
    if (typeof value !== 'number' || !error) return []
    const { min, max } = parameters.settingsOf(name)
    const step = 10 ** Math.floor(Math.log10(error))
    const end = (by: number): number => Number((step * Math.round((value + by * error) / step)).toPrecision(12))
    const [low, high] = [Math.max(end(-10), min ?? -Infinity), Math.min(end(10), max ?? Infinity)]
    return low < high ? [[name, [low, high]]] : []
  })
  return Object.fromEntries(ranges)
}

function changeStarts(changed: ConvergenceRequest | undefined): void {
  const convergence = changed && { ...changed, ranges: { ...firstRanges(), ...changed.ranges } }
  workspace.editRequest('Convergence Test', { convergence })
}

function choosePair(chosen: string): void {
  const identifiability = chosen ? (JSON.parse(chosen) as [string, string]) : undefined
  workspace.editRequest('Identifiability', {
    identifiability,
    bootstrap: fit.request.bootstrap ?? (identifiability && {})
  })
}
</script>

<template>
  <div class="stack">
    <FTest :fit :result />
    <div class="columns">
      <div class="stack">
        <ConvergenceFields :value="fit.request.convergence" :names="free" @change="changeStarts" />
        <UiCheck
          label="Fit each set of replicates alone"
          help="The first point at each x is one set, the second the next, and so on."
          :checked="!!fit.request.replicates"
          @toggle="workspace.editRequest('Replicates', { replicates: $event ? 'repeats' : undefined })"
        />
        <UiSelect
          label="Identifiability"
          help="γ near 0: each is determined. The larger γ, the more only their product is."
          :value="JSON.stringify(fit.request.identifiability)"
          :options="pairs"
          @choose="choosePair"
        />
      </div>
      <div class="stack">
        <UiCallout
          v-if="hasStrays"
          tone="warning"
          text="Not every start reached the fit under Results. The means below show where they ended, and are no estimates."
        />
        <table
          v-for="{ title, count, failed, quantities } in repeats"
          :key="title"
          class="plain-table"
          :aria-label="title"
        >
          <thead>
            <tr>
              <th colspan="2">{{ title }}: {{ count - failed }} of {{ count }} converged</th>
              <th>Range</th>
            </tr>
          </thead>
          <tr v-for="({ mean, std, range }, name) in quantities" :key="name">
            <th scope="row"><QuantityName :name /></th>
            <td>
              {{
                roundedText(roundEstimate({ value: mean, error: (std ?? 0) > 1e-6 * Math.abs(mean ?? 0) ? std : null }))
              }}
            </td>
            <td>{{ numberText(range, 2) }}</td>
          </tr>
        </table>
        <p v-if="metrics" class="numeric">{{ metrics }}</p>
      </div>
    </div>
  </div>
</template>

<style scoped>
.columns {
  display: flex;
  flex-wrap: wrap;
  gap: 8px 24px;
}
.columns > :first-child {
  --label: 108px;
  flex: 0 0 300px;
}
.columns > :last-child {
  flex: 1 1 300px;
}
</style>

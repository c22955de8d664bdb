<script setup lang="ts">
import { computed } from 'vue'
import { usualPair } from '@shared/batch/models'
import { localName } from '@shared/contract/groups'
import type { ConvergenceRequest } from '@shared/contract/request'
import type { FitResult } from '@shared/contract/result'
import { numberText, roundedText, roundEstimate } from '@shared/figure/rounding'
import { extent } from '@shared/numeric/arrays'
import { isGrouped } from '@shared/project/groups'
import type { Fit } from '@shared/project/project'
import { entryOf, keepEntries } from '@shared/records'
import ConvergenceFields from '../batch/ConvergenceFields.vue'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import UiCallout from '../ui/UiCallout.vue'
import UiCheck from '../ui/UiCheck.vue'
import UiSelect from '../ui/UiSelect.vue'
import FTest from './FTest.vue'
import { focusOf } from './group-focus'
import GroupFocus from './GroupFocus.vue'
import LackOfFit from './LackOfFit.vue'
import QuantityName from './QuantityName.vue'

const { fit, result } = defineProps<{ fit: Fit; result?: FitResult }>()
const [workspace, parameters] = [useWorkspace(), useParameters()]
const free = computed(() =>
  parameters.names.filter((name) => !parameters.settingsOf(name).fixed && !entryOf(fit.grouping?.constants, name))
)
/** A local parameter is several values, of which those in focus are offered. */
const single = computed(() => {
  if (!result?.groups) return free.value
  return Object.keys(keepEntries(result.parameters, (_, { fixed }) => !fixed)).filter(focusOf(result))
})
const pairs = computed(() => {
  const usual = usualPair(single.value) ?? []
  const all = single.value.flatMap((a, n) =>
    single.value.slice(n + 1).map((b): [string, string] => (usual[0] === b && usual[1] === a ? [b, a] : [a, b]))
  )
  return [['', 'None'] as const, ...all.map((pair) => [JSON.stringify(pair), pair.join(' and ')] as const)]
})
const repeats = computed(() =>
  [
    { title: 'Random starts', refits: result?.convergence },
    { title: 'Replicates', refits: result?.replicates }
  ].flatMap(({ title, refits }) =>
    refits ? { title, ...refits, quantities: keepEntries(refits.quantities, focusOf(result)) } : []
  )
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

/** Ten errors to each side of one fitted value, in round numbers. */
function rangeAround(key: string): number[] {
  const { value, error } = entryOf(result?.parameters, key) ?? {}
  if (typeof value !== 'number' || !error) return []
  const step = 10 ** Math.floor(Math.log10(error))
  return [-10, 10].map((by) => Number((step * Math.round((value + by * error) / step)).toPrecision(12)))
}

/** Around the fit, in all groups. The engine's 0 to 1 suits kinetics, and misses a peak at 589 nm altogether. */
function firstRanges(): ConvergenceRequest['ranges'] {
  const { groups = [], local = [] } = result ?? {}
  const ranges = free.value.flatMap((name): [string, [number, number]][] => {
    const keys = local.includes(name) ? groups.map(({ label }) => localName(name, label)) : [name]
    const [lowest, highest] = extent(keys.flatMap(rangeAround))
    const { min, max } = parameters.settingsOf(name)
    const low = Math.max(lowest, min ?? -Infinity)
    const high = Math.min(highest, max ?? Infinity)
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
    <LackOfFit v-if="result?.lackOfFit" :test="result.lackOfFit" />
    <p v-else-if="result" class="muted">
      A lack-of-fit test needs repeated x, and a least-squares fit of independent points.
    </p>
    <GroupFocus v-if="repeats.length > 0 || fit.request.identifiability" :result />
    <div class="columns">
      <div class="stack">
        <ConvergenceFields :value="fit.request.convergence" :names="free" @change="changeStarts" />
        <UiCheck
          v-if="fit.request.replicates || !isGrouped(fit)"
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

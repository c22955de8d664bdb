<script setup lang="ts">
import { computed } from 'vue'
import type { BootstrapMethod } from '@shared/contract/request'
import type { FitResult } from '@shared/contract/result'
import { LIMITS } from '@shared/limits'
import type { Fit } from '@shared/project/project'
import { BOOTSTRAP_LABELS, spreadCells } from '@shared/report/rows'
import { keepEntries } from '@shared/records'
import { count } from '@shared/words'
import { datasetForm } from '../fit/dataset-form'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSelect from '../ui/UiSelect.vue'
import { focusOf } from './group-focus'
import GroupFocus from './GroupFocus.vue'
import PlotButton from './PlotButton.vue'
import QuantityName from './QuantityName.vue'

const { fit, result } = defineProps<{ fit: Fit; result?: FitResult }>()
const workspace = useWorkspace()
const isOn = computed(() => fit.request.bootstrap !== undefined || fit.style.plot === 'bootstrap')
const spreads = computed(() => keepEntries(result?.bootstrap, focusOf(result)))
/** An implicit curve has no model value of which a residual could be a percentage. */
const methods = computed(() => {
  const isImplicit = fit.request.datasets.some((dataset) => datasetForm(dataset, fit.request) === 'implicit')
  return isImplicit ? keepEntries(BOOTSTRAP_LABELS, (method) => method !== 'pct_res') : BOOTSTRAP_LABELS
})

/** Resampled points know nothing of correlated uncertainties or constraints. */
function suitedMethod({
  request: { datasets, sharedUncertainties = [], constraints = [], parameters = {} }
}: Fit): BootstrapMethod {
  const sources = [...datasets.flatMap(({ uncertainties = [] }) => uncertainties), ...sharedUncertainties]
  const isCorrelated = sources.some(
    (source) => source.enabled !== false && (source.correlation || source.covariance || source.correlationMatrix)
  )
  return isCorrelated || constraints.length > 0 || Object.values(parameters).some(({ constraint }) => constraint)
    ? 'parametric'
    : 'data'
}

function toggle(): void {
  const on = !isOn.value
  workspace.editFit('Bootstrap', (old) => ({
    ...old,
    request: { ...old.request, bootstrap: on ? { method: suitedMethod(old) } : undefined },
    style: { ...old.style, plot: on ? 'bootstrap' : old.style.plot === 'bootstrap' ? undefined : old.style.plot }
  }))
}

function change(changed: { method?: BootstrapMethod; count?: number }): void {
  workspace.editRequest('Bootstrap', { bootstrap: { ...fit.request.bootstrap, ...changed } })
}
</script>

<template>
  <div class="stack">
    <div class="row inline">
      <UiButton :label="isOn ? 'Stop bootstrapping' : 'Run a bootstrap'" @click="toggle" />
      <template v-if="isOn">
        <UiSelect
          label="Resample"
          :value="fit.request.bootstrap?.method ?? 'data'"
          :options="methods"
          @choose="change({ method: $event })"
        />
        <UiNumber
          label="Refits"
          class="count"
          whole
          :min="2"
          :max="LIMITS.resamples"
          :value="fit.request.bootstrap?.count"
          placeholder="1000"
          :commit="(value) => change({ count: value })"
        />
        <PlotButton label="Histograms" :fit plot="bootstrap" />
        <span v-if="result?.bootstrapInfo?.failed" class="muted"
          >{{ count(result.bootstrapInfo.failed, 'refit') }} failed</span
        >
      </template>
      <span v-else class="muted"
        >Refits resampled data many times, to check the errors without assuming a normal distribution.</span
      >
    </div>
    <GroupFocus v-if="result?.bootstrap" :result />
    <table v-if="result?.bootstrap" class="plain-table" aria-label="Bootstrap">
      <thead>
        <tr>
          <td />
          <th v-for="title in ['Mean ± standard deviation', 'Median', '95 % interval']" :key="title">{{ title }}</th>
        </tr>
      </thead>
      <tr v-for="(spread, name) in spreads" :key="name">
        <th scope="row"><QuantityName :name /></th>
        <td v-for="(cell, n) in spreadCells(spread)" :key="n">{{ cell }}</td>
      </tr>
    </table>
  </div>
</template>

<style scoped>
.count :deep(input) {
  width: 70px;
}
</style>

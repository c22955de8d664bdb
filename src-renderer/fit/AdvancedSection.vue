<script setup lang="ts">
import { computed, ref } from 'vue'
import type { CostName, LossName, Method } from '@shared/contract/request'
import type { Dataset, Fit } from '@shared/project/project'
import { useWorkspace } from '../state/workspace'
import UiNumber from '../ui/UiNumber.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'

const { fit, dataset } = defineProps<{ fit: Fit; dataset: Dataset }>()
const workspace = useWorkspace()
const LOSSES: Record<LossName, string> = {
  linear: 'None (least squares)',
  soft_l1: 'Soft L1',
  huber: 'Huber',
  cauchy: 'Cauchy',
  arctan: 'Arctan',
  bisquare: 'Bisquare'
}
const METHODS: Record<Method, string> = {
  auto: 'Automatic',
  lm: 'Levenberg–Marquardt',
  trf: 'Trust-region reflective',
  dogleg: 'Dogleg'
}
const costs = computed((): Partial<Record<CostName, string>> =>
  dataset.data.type === 'unbinned'
    ? { nll: 'Unbinned likelihood' }
    : { chi2: 'χ² (least squares)', poisson: 'Poisson likelihood, for counts' }
)
const cost = computed(
  () =>
    dataset.cost ?? ({ xy: 'chi2', indexed: 'chi2', histogram: 'poisson', unbinned: 'nll' } as const)[dataset.data.type]
)
const isOpen = ref(Boolean(dataset.cost ?? dataset.loss ?? fit.request.method))
</script>

<template>
  <UiSection v-model:open="isOpen" title="Advanced">
    <UiSelect
      label="Cost"
      :value="cost"
      :options="costs"
      @choose="workspace.editDataset('Cost', { cost: $event, loss: undefined, lossScale: undefined })"
    />
    <UiSelect
      v-if="cost === 'chi2'"
      label="Robust loss"
      help="Gives outliers less weight."
      :value="dataset.loss ?? 'linear'"
      :options="LOSSES"
      @choose="workspace.editDataset('Robust Loss', { loss: $event, lossScale: undefined })"
    />
    <UiNumber
      v-if="cost === 'chi2' && (dataset.loss ?? 'linear') !== 'linear'"
      label="Loss scale"
      help="The residual from which a point counts as an outlier: in units of σ, or of y where there are no uncertainties."
      :min="Number.MIN_VALUE"
      :value="dataset.lossScale"
      :placeholder="dataset.loss === 'bisquare' ? '4.685' : '1'"
      :commit="(lossScale) => workspace.editDataset('Loss Scale', { lossScale })"
    />
    <UiSelect
      label="Method"
      :value="fit.request.method ?? 'auto'"
      :options="METHODS"
      @choose="workspace.editRequest('Method', { method: $event })"
    />
    <UiNumber
      label="Random seed"
      help="The same seed gives the same bootstrap and the same resampled band."
      whole
      :value="fit.request.seed"
      placeholder="0"
      :commit="(seed) => workspace.editRequest('Seed', { seed })"
    />
  </UiSection>
</template>

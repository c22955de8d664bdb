<script setup lang="ts">
import { Spline } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { CostName, LossName } from '@shared/contract/request'
import type { Dataset, Fit } from '@shared/project/project'
import { useWorkspace } from '../state/workspace'
import { METHOD_LABELS } from '../ui/method-labels'
import UiButton from '../ui/UiButton.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import { datasetForm } from './dataset-form'

const { fit, dataset } = defineProps<{ fit: Fit; dataset: Dataset }>()
const emit = defineEmits<{ curve: [] }>()
const workspace = useWorkspace()
const LOSSES: Record<LossName, string> = {
  linear: 'None (least squares)',
  soft_l1: 'Soft L1',
  huber: 'Huber',
  cauchy: 'Cauchy',
  arctan: 'Arctan',
  bisquare: 'Bisquare'
}
const costs = computed((): Partial<Record<CostName, string>> =>
  dataset.data.type === 'unbinned'
    ? { nll: 'Unbinned likelihood' }
    : {
        chi2: 'χ² (least squares)',
        poisson: 'Poisson likelihood, for counts',
        gauss_approximation: 'Gaussian approximation, for counts'
      }
)
const form = computed(() => datasetForm(dataset, fit.request))
const cost = computed(
  () =>
    dataset.cost ?? ({ xy: 'chi2', indexed: 'chi2', histogram: 'poisson', unbinned: 'nll' } as const)[dataset.data.type]
)
const isOpen = ref(Boolean(dataset.cost ?? dataset.loss ?? fit.request.method))
</script>

<template>
  <UiSection v-model:open="isOpen" title="Advanced">
    <!-- A setting that the data refuse stays on show while it is set, so that it can be taken back. -->
    <UiSelect
      v-if="form === 'plain' || cost !== 'chi2'"
      label="Cost"
      :value="cost"
      :options="costs"
      @choose="workspace.editDataset('Cost', { cost: $event, loss: undefined, lossScale: undefined })"
    />
    <UiSelect
      v-if="cost === 'chi2' && (form !== 'implicit' || (dataset.loss ?? 'linear') !== 'linear')"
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
      :options="METHOD_LABELS"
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
    <UiButton label="Add a measured curve…" :icon="Spline" @click="emit('curve')" />
  </UiSection>
</template>

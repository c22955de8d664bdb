<script setup lang="ts">
import { computed } from 'vue'
import type { FitResult } from '@shared/contract/result'
import { withMinus } from '@shared/figure/rounding'
import type { Fit } from '@shared/project/project'
import { copyText } from '../state/exports'
import UiButton from '../ui/UiButton.vue'
import ContourChoice from './ContourChoice.vue'
import { covarianceInFocus } from './group-focus'
import GroupFocus from './GroupFocus.vue'
import PlotButton from './PlotButton.vue'
import QuantityName from './QuantityName.vue'

const { result } = defineProps<{ fit: Fit; result?: FitResult }>()
const covariance = computed(() => result && covarianceInFocus(result))
const STRONG = 0.9
const text = (value: number | null): string =>
  value === null
    ? '–'
    : withMinus((Math.abs(value) < 0.005 ? 0 : value).toFixed(Math.abs(value) > 0.995 && Math.abs(value) < 1 ? 4 : 2))
const copy = (): Promise<void> =>
  copyText(covariance.value?.matrix.map((row) => row.join('\t')).join('\n') ?? '', 'the covariance matrix')
</script>

<template>
  <div class="stack">
    <div class="row wrap inline">
      <ContourChoice :fit :result />
      <PlotButton label="Profile curves" :fit plot="profiles" />
      <PlotButton label="Corner plot" :fit plot="corner" />
      <UiButton label="Copy the covariance" :disabled="!result" @click="copy" />
      <span class="muted">Near ±1, two parameters can stand in for each other.</span>
    </div>
    <GroupFocus :result />
    <table v-if="covariance" class="plain-table" aria-label="Correlations">
      <tr>
        <td />
        <th v-for="name in covariance.names" :key="name" scope="col" class="right"><QuantityName :name /></th>
      </tr>
      <tr v-for="(row, i) in covariance.correlation" :key="i">
        <th scope="row"><QuantityName :name="covariance.names[i]" /></th>
        <td
          v-for="(value, j) in row"
          :key="j"
          class="right"
          :class="{ muted: i === j, strong: i !== j && Math.abs(value ?? 0) > STRONG }"
        >
          {{ text(value) }}
        </td>
      </tr>
    </table>
  </div>
</template>

<style scoped>
.strong {
  color: var(--warning);
  font-weight: 620;
}
</style>

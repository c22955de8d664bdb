<script setup lang="ts">
import { computed } from 'vue'
import type { FitResult } from '@shared/contract/result'
import { lackOfFitVerdict } from '@shared/report/verdicts'

const { test } = defineProps<{ test: NonNullable<FitResult['lackOfFit']> }>()
const verdict = computed(() => lackOfFitVerdict(test))
</script>

<template>
  <p class="numeric">
    {{ verdict.title }} <span :class="{ rejected: verdict.isSignificant }">{{ verdict.answer }}</span>
    <span class="muted">{{ ` ${verdict.figures.join(' ')}` }}</span>
  </p>
</template>

<style scoped>
.rejected {
  color: var(--warning);
  font-weight: 580;
}
</style>

<script setup lang="ts">
import { Copy, X } from '@lucide/vue'
import { computed, onMounted, useTemplateRef } from 'vue'
import type { Comparison } from '@shared/contract/result'
import type { Quantity } from '@shared/project/quantities'
import { comparisonVerdict, contrastTable } from '@shared/report/verdicts'
import { copyText } from '../state/exports'
import UiButton from '../ui/UiButton.vue'
import { justAsked, setCompared } from './comparing'
import ResultGrid from './ResultGrid.vue'

const { comparison, quantity } = defineProps<{ comparison: Comparison; quantity: Quantity }>()
const verdict = computed(() => comparisonVerdict(comparison, quantity))
const contrasts = computed(() => contrastTable(comparison, quantity))
const card = useTemplateRef('card')

onMounted(() => {
  if (justAsked.value !== comparison.parameter) return
  justAsked.value = undefined
  card.value?.scrollIntoView({ block: 'start' })
})
</script>

<template>
  <section ref="card" class="card stack" :aria-label="verdict.title">
    <div class="row top">
      <div class="grow numeric">
        <p>
          {{ verdict.title }} <b>{{ verdict.answer }}</b>
        </p>
        <p class="muted">{{ verdict.figures.join(' ') }}</p>
      </div>
      <UiButton
        :label="`Stop comparing ${quantity.name}`"
        :icon="X"
        icon-only
        @click="setCompared(comparison.parameter, false)"
      />
    </div>
    <ResultGrid v-if="contrasts" :table="contrasts" :label="`${quantity.name} between groups`" />
    <div class="row top">
      <p class="grow numeric">{{ comparison.sentence }}</p>
      <UiButton label="Copy the sentence" :icon="Copy" @click="copyText(comparison.sentence, 'the sentence')" />
    </div>
  </section>
</template>

<style scoped>
.card {
  padding: 8px 8px 8px 10px;
  scroll-margin: 8px;
}
.top {
  align-items: flex-start;
  gap: 12px;
}
b {
  font-weight: 620;
}
</style>

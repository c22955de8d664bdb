<script setup lang="ts">
import { Copy, X } from '@lucide/vue'
import { computed, onMounted, useTemplateRef } from 'vue'
import type { Comparison } from '@shared/contract/result'
import type { Quantity } from '@shared/project/quantities'
import { comparisonVerdict, contrastTable } from '@shared/report/verdicts'
import { copyText } from '../state/exports'
import UiButton from '../ui/UiButton.vue'
import UiCallout from '../ui/UiCallout.vue'
import { justAsked, setCompared } from './comparing'
import ResultGrid from './ResultGrid.vue'

const { comparison, quantity } = defineProps<{ comparison: Comparison; quantity: Quantity; doubts: string[] }>()
const verdict = computed(() => comparisonVerdict(comparison, quantity))
const contrasts = computed(() => contrastTable(comparison, quantity))
/** In pixels. */
const MARGIN = 6
const card = useTemplateRef('card')

onMounted(() => {
  if (justAsked.value !== comparison.parameter) return
  justAsked.value = undefined
  // scrollIntoView would move the whole window too.
  const panel = card.value?.closest('[role=tabpanel]')
  if (!card.value || !panel) return
  panel.scrollBy({ top: card.value.getBoundingClientRect().top - panel.getBoundingClientRect().top - MARGIN })
})
</script>

<template>
  <section ref="card" class="card stack" :aria-label="verdict.title">
    <div class="row">
      <p class="grow numeric">
        {{ verdict.title }} <b>{{ verdict.answer }}</b>
      </p>
      <UiButton label="Copy the sentence" :icon="Copy" @click="copyText(comparison.sentence, 'the sentence')" />
      <UiButton
        :label="`Stop comparing ${quantity.name}`"
        :icon="X"
        icon-only
        @click="setCompared(comparison.parameter, false)"
      />
    </div>
    <UiCallout v-for="text in doubts" :key="text" :text tone="warning" />
    <p class="numeric">{{ verdict.figures.join(' ') }}</p>
    <ResultGrid v-if="contrasts" :table="contrasts" :label="`${quantity.name} between groups`" />
    <p class="numeric muted">{{ comparison.sentence }}</p>
  </section>
</template>

<style scoped>
.card {
  gap: 4px;
  padding: 5px 6px 6px 10px;
}
b {
  font-weight: 620;
}
</style>

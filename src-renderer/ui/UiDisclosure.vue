<script setup lang="ts">
import { ChevronDown, ChevronUp } from '@lucide/vue'
import UiButton from './UiButton.vue'

/** A card whose details open under its summary. */
defineProps<{ label: string }>()
const isOpen = defineModel<boolean>('open', { default: false })
</script>

<template>
  <div class="card" role="group" :aria-label="label">
    <div class="row summary">
      <slot name="summary" :toggle="() => (isOpen = !isOpen)" />
      <UiButton
        :label="`Settings of ${label}`"
        :icon="isOpen ? ChevronUp : ChevronDown"
        icon-only
        :aria-expanded="isOpen"
        @click="isOpen = !isOpen"
      />
    </div>
    <div v-if="isOpen" class="stack details"><slot /></div>
  </div>
</template>

<style scoped>
.summary {
  min-height: 32px;
  padding: 2px 2px 2px 8px;
}
.details {
  --label: 83px;
}
</style>

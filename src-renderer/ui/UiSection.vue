<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue'

defineProps<{ title: string }>()
const isOpen = defineModel<boolean>('open', { default: true })
</script>

<template>
  <section class="section" :aria-label="title">
    <div class="row head">
      <h2 class="grow">
        <button type="button" class="row" :aria-expanded="isOpen" @click="isOpen = !isOpen">
          <component :is="isOpen ? ChevronDown : ChevronRight" aria-hidden="true" class="muted" />
          <span>{{ title }}</span>
        </button>
      </h2>
      <slot name="actions" />
    </div>
    <div v-if="isOpen" class="stack body"><slot /></div>
  </section>
</template>

<style scoped>
.section {
  border-bottom: 1px solid var(--line);
}
.head {
  gap: 0;
  padding: 3px 8px 3px 6px;
}
h2 button {
  gap: 3px;
  width: 100%;
  min-height: var(--control);
  padding: 0;
  border: 0;
  background: none;
  font-weight: 620;
  text-align: left;
  overflow-wrap: anywhere;
}
.body {
  padding: 0 12px 10px;
}
</style>

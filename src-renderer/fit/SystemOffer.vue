<script setup lang="ts">
import type { Choice, Completion } from '@shared/project/complete-system'
import UiButton from '../ui/UiButton.vue'

/** What one click would add to a system. */
defineProps<{ completion: Completion; isOptional: boolean }>()
const emit = defineEmits<{ choose: [choice: Choice]; decline: [] }>()
</script>

<template>
  <div class="offer" role="group" aria-label="Complete the system">
    <p class="small" role="status">{{ completion.note }}</p>
    <div class="choices">
      <UiButton
        v-for="choice in completion.choices"
        :key="choice.label"
        :label="choice.label"
        :kind="completion.choices.length === 1 ? 'primary' : undefined"
        @click="emit('choose', choice)"
      />
      <UiButton v-if="isOptional" label="No, thanks" kind="quiet" @click="emit('decline')" />
    </div>
  </div>
</template>

<style scoped>
.offer {
  margin-top: 6px;
  padding: 7px 8px 8px;
  border-radius: var(--radius);
  background: var(--accent-soft);
  overflow-wrap: anywhere;
}
.choices {
  display: flex;
  flex-wrap: wrap;
  gap: 4px;
  margin-top: 6px;
}
.choices > * {
  min-width: 34px;
  max-width: 100%;
  overflow: hidden;
}
</style>

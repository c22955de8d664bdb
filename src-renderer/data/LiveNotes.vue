<script setup lang="ts">
import type { LiveNote } from '@shared/project/live/notes'
import { useFits } from '../state/fits'
import { useLive } from '../state/live'
import UiButton from '../ui/UiButton.vue'
import UiCallout from '../ui/UiCallout.vue'

defineProps<{ staleness?: string; notes: readonly LiveNote[] }>()
const live = useLive()
</script>

<template>
  <UiCallout v-if="staleness && !live.isWorking" :text="staleness" tone="warning">
    <UiButton label="Update" @click="useFits().fitNow()" />
  </UiCallout>
  <UiCallout
    v-for="{ message, isWarning } in notes"
    :key="message"
    :text="message"
    :tone="isWarning ? 'warning' : 'info'"
  />
</template>

<script setup lang="ts">
import { computed } from 'vue'
import type { FitResult } from '@shared/contract/result'
import UiSelect from '../ui/UiSelect.vue'
import { chosenLabel, groupInFocus } from './group-focus'

const { result } = defineProps<{ result?: FitResult }>()
const group = computed(() => groupInFocus(result))
const options = computed(() => result?.groups?.map(({ label }) => [label, label] as const) ?? [])
</script>

<template>
  <div v-if="group" class="row inline">
    <UiSelect
      label="Of the group"
      help="Its own values, with those that all groups share."
      :value="group.label"
      :options
      @choose="chosenLabel = $event"
    />
  </div>
</template>

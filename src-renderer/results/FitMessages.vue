<script setup lang="ts">
import { computed } from 'vue'
import type { Fit } from '@shared/project/project'
import TableNotes from '../data/TableNotes.vue'
import { useFits } from '../state/fits'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiCallout from '../ui/UiCallout.vue'
import { remedyFor } from './remedies'

const { fit, withNotes } = defineProps<{ fit: Fit; withNotes: boolean }>()
const [workspace, fits] = [useWorkspace(), useFits()]
const warnings = computed(() =>
  (fits.answer?.result?.warnings ?? []).map((warning) => ({ ...warning, remedy: remedyFor(warning, fit) }))
)
</script>

<template>
  <div v-if="fits.answer?.refusal || warnings.length || (withNotes && workspace.fitTable?.notes.length)" class="stack">
    <UiCallout v-if="fits.answer?.refusal" :text="fits.answer.refusal" tone="error" />
    <UiCallout
      v-for="{ code, message, remedy } in warnings"
      :key="message"
      :text="message"
      :tone="code === 'not-converged' ? 'error' : 'warning'"
    >
      <UiButton v-if="remedy" :label="remedy.label" @click="remedy.run" />
    </UiCallout>
    <TableNotes v-if="withNotes && workspace.fitTable" :table="workspace.fitTable" :most="1" />
  </div>
</template>

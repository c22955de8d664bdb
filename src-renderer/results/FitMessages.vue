<script setup lang="ts">
import { computed, ref } from 'vue'
import { stalenessOf } from '@shared/project/live/chain'
import { notesOnFit } from '@shared/project/live/notes'
import { poolingWarning } from '@shared/project/own-scatter'
import type { Fit } from '@shared/project/project'
import { count, listWords } from '@shared/words'
import LiveNotes from '../data/LiveNotes.vue'
import TableNotes from '../data/TableNotes.vue'
import { useDocument } from '../state/document'
import { useFits } from '../state/fits'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiCallout from '../ui/UiCallout.vue'
import { leavingOut, remediesFor, remediesForPooling, remediesForRefusal } from './remedies'

const { fit, withNotes } = defineProps<{ fit: Fit; withNotes: boolean }>()
const document = useDocument()
const workspace = useWorkspace()
const fits = useFits()
/** Those on a comparison stand beside its verdict. */
const all = computed(() => (fits.answer?.result?.warnings ?? []).filter(({ compared }) => !compared))
/** More warnings about single groups than this would push the results out of sight, so one line stands for them. */
const MOST_UNFOLDED = 2
/** Up to this many groups, each is a large part of the experiment, and its warning is read in full. */
const FEW_GROUPS = 8
const isUnfolded = ref(false)
const folded = computed(() => {
  const own = all.value.filter(({ code, groups }) => groups?.length && code !== 'not-converged')
  const areMany = (fits.answer?.result?.groups?.length ?? 0) > FEW_GROUPS
  return areMany && own.length > MOST_UNFOLDED ? own : []
})
const summary = computed(() => {
  const warned = new Set(folded.value.flatMap(({ groups = [] }) => groups))
  const labels = fits.answer?.result?.groups?.map(({ label }) => label).filter((label) => warned.has(label)) ?? []
  return `There are warnings about ${count(labels.length, 'group')}: ${listWords(labels, 6)}.`
})
const warnings = computed(() =>
  all.value
    .filter((warning) => isUnfolded.value || !folded.value.includes(warning))
    .map((warning) => ({ ...warning, remedies: remediesFor(warning, fit) }))
)
const pooling = computed(() => {
  const { answer } = fits
  const message = answer && poolingWarning(answer.project, answer.fit, answer)
  return message ? { message, remedies: fits.isStale ? [] : remediesForPooling(answer) } : undefined
})
</script>

<template>
  <div class="stack messages">
    <LiveNotes :staleness="stalenessOf(document.project, [fit.id])" :notes="notesOnFit(document.project, fit)" />
    <UiCallout v-if="fits.answer?.refusal" :text="fits.answer.refusal" tone="error">
      <UiButton
        v-for="{ label, run } in remediesForRefusal(fits.answer.refusal, fit)"
        :key="label"
        :label
        @click="run"
      />
    </UiCallout>
    <UiCallout v-if="pooling" :text="pooling.message" tone="warning">
      <UiButton v-for="{ label, run } in pooling.remedies" :key="label" :label @click="run" />
    </UiCallout>
    <UiCallout v-if="folded.length > 0" :text="summary" tone="warning">
      <UiButton v-for="{ label, run } in leavingOut(folded, fit)" :key="label" :label @click="run" />
      <UiButton
        :label="isUnfolded ? 'Hide the warnings' : 'Show the warnings'"
        :aria-expanded="isUnfolded"
        @click="isUnfolded = !isUnfolded"
      />
    </UiCallout>
    <UiCallout
      v-for="{ code, message, remedies } in warnings"
      :key="message"
      :text="message"
      :tone="code === 'not-converged' ? 'error' : 'warning'"
    >
      <UiButton v-for="{ label, run } in remedies" :key="label" :label @click="run" />
    </UiCallout>
    <template v-if="withNotes">
      <UiCallout v-for="hint in fits.drawn.scene?.hints" :key="hint" :text="hint" />
      <TableNotes v-if="workspace.fitTable" :table="workspace.fitTable" :most="1" />
    </template>
  </div>
</template>

<style scoped>
.messages:not(:has(*)) {
  display: none;
}
</style>

<script setup lang="ts">
import { Spline } from '@lucide/vue'
import { computed, nextTick, onBeforeUnmount, ref, useTemplateRef, watch, watchEffect } from 'vue'
import type { Scope } from '@shared/formula/parse'
import type { Choice, Completion } from '@shared/project/complete-system'
import { useDocument } from '../../state/document'
import { useFits } from '../../state/fits'
import { useWorkspace } from '../../state/workspace'
import UiButton from '../../ui/UiButton.vue'
import SystemOffer from '../SystemOffer.vue'
import { type Model, modelOf, textOf, type TextKind } from './draft'
import { curveWanted, faultIn, faultReported } from './faults'
import FormulaBox from './FormulaBox.vue'
import { isEscape, isUndo } from './keys'
import { parkedDrafts } from './parked-drafts'

/** Passes its text on with every key, as long as that can be read. */
const { owner, label, model, kind, scope, reports, complete } = defineProps<{
  /** The part of the document that holds the text. An unfinished draft waits for as long as that is unchanged. */
  owner: object
  label: string
  model: Model
  kind: TextKind
  scope: Scope
  names: readonly string[]
  example: string
  hint?: string
  /** Messages of the engine that may point into the model. */
  reports: readonly string[]
  /** What one click would add to a text that holds a system. */
  complete?: (text: string) => Completion | undefined
}>()
const emit = defineEmits<{ change: [model: Model]; curve: [name: string] }>()
/** The fit that the last readable draft of a system would give, while the document has none of it. */
const drafted = defineModel<Choice>('drafted')

/** A formula is broken half of the time that it is being typed, so the complaint waits this long, in ms. */
const PAUSE = 600
const document = useDocument()
const fits = useFits()
const box = useTemplateRef('box')
const parked = parkedDrafts.get(owner)
parkedDrafts.delete(owner)
const draft = ref(parked !== undefined && faultIn(parked, kind, scope) ? parked : textOf(model))
const isTyping = ref(false)
let timer: ReturnType<typeof setTimeout> | undefined
/** The broken drafts at each pause. The document never saw them, so they are undone here. */
let steps: string[] = []

const isKept = computed(() => [draft.value, textOf(modelOf(draft.value, kind))].includes(textOf(model)))
const ownFault = computed(() => faultIn(draft.value, kind, scope))
const fault = computed(() =>
  isTyping.value ? undefined : (ownFault.value ?? faultReported(reports, draft.value, kind, scope))
)
/** The note of an offer that the user turned down. */
const declined = ref<string>()
const found = computed(() => complete?.(draft.value.trimEnd()))
const completion = computed(() =>
  isTyping.value || (found.value?.note === declined.value && !ownFault.value) ? undefined : found.value
)
const curve = computed(() => fault.value && !completion.value && curveWanted(draft.value, kind, scope))

function passOn(): void {
  if (ownFault.value) return
  steps = []
  if (!isKept.value) emit('change', modelOf(draft.value, kind))
}

function pause(): void {
  clearTimeout(timer)
  isTyping.value = false
  if (!isKept.value && steps.at(-1) !== draft.value) steps.push(draft.value)
}

function type(text: string): void {
  draft.value = text
  isTyping.value = true
  clearTimeout(timer)
  timer = setTimeout(pause, PAUSE)
  passOn()
}

function revert(): void {
  draft.value = textOf(model)
  steps = []
  isTyping.value = false
}

async function accept({ fit, table }: Choice): Promise<void> {
  useWorkspace().replaceFit('Complete System', fit, table)
  await nextTick()
  revert()
}

function onKey(event: KeyboardEvent): void {
  if (isKept.value || !(isUndo(event) || isEscape(event))) return
  event.preventDefault()
  if (steps.at(-1) === draft.value) steps.pop()
  const earlier = isUndo(event) ? steps.at(-1) : undefined
  if (earlier === undefined) revert()
  else draft.value = earlier
}

// An edit or an undo replaces the draft. A suggested model, which arrives late and is no step of its own, does not.
watch(
  [() => textOf(model), () => document.past],
  ([text, past], [oldText, oldPast]) => {
    const isSuggested = past === oldPast && oldText === '' && draft.value.trim() !== ''
    if (text !== oldText && !isKept.value && !isSuggested) revert()
  },
  { flush: 'post' }
)
// A new curve or definition can mend the draft.
watch(() => JSON.stringify(scope), passOn, { flush: 'post' })
// A system that is still being typed has not reached the document, and is typeset as it would be once complete.
watchEffect(() => {
  if (isKept.value || !ownFault.value) drafted.value = undefined
  else if (found.value) drafted.value = found.value.choices[0]
})
// The results stay marked as stale while the user types the remedy.
watchEffect(() => {
  if (isKept.value) fits.brokenDrafts.delete(label)
  else if (fault.value) fits.brokenDrafts.add(label)
})
onBeforeUnmount(() => {
  clearTimeout(timer)
  fits.brokenDrafts.delete(label)
  if (!isKept.value) parkedDrafts.set(owner, draft.value)
})
defineExpose({ focus: () => box.value?.focus() })
</script>

<template>
  <FormulaBox
    ref="box"
    :label
    :scope
    :names
    :example
    :hint="completion ? undefined : hint"
    :fault="completion && ownFault ? undefined : fault"
    :model-value="draft"
    @update:model-value="type"
    @key="onKey"
    @leave="pause"
  >
    <UiButton
      v-if="curve"
      class="offer"
      :label="`Make ${curve} a measured curve…`"
      :icon="Spline"
      @click="emit('curve', curve)"
    />
    <SystemOffer
      v-if="completion"
      :completion
      :is-optional="!ownFault"
      @choose="accept"
      @decline="declined = completion.note"
    />
  </FormulaBox>
</template>

<style scoped>
.offer {
  max-width: 100%;
  margin-top: 6px;
  overflow: hidden;
}
</style>

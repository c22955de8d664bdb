<script setup lang="ts">
import { nextTick, shallowRef, useTemplateRef, watch } from 'vue'
import { FormulaError } from '@shared/formula/formula-error'
import type { Scope } from '@shared/formula/parse'
import { InputError } from '@shared/input-error'
import { type Fault, faultAt } from './faults'
import FormulaBox from './FormulaBox.vue'
import { isEscape, isUndo } from './keys'

/** A formula in a form. It commits on Enter or on leaving it, and `commit` may refuse it with an `InputError`. */
const {
  value,
  commit,
  scope = {},
  example = ''
} = defineProps<{
  label: string
  value: string
  names: readonly string[]
  example?: string
  scope?: Scope
  help?: string
  bare?: boolean
  autofocus?: boolean
  commit: (text: string) => void
}>()
const field = useTemplateRef('field')
/** What is typed. A form that holds it can add to it. */
const draft = defineModel<string>('draft', { default: '' })
draft.value = value
const fault = shallowRef<Fault>()

function reset(): void {
  draft.value = value
  fault.value = undefined
}
watch(() => value, reset)

watch(draft, () => (fault.value = undefined), { flush: 'sync' })

async function submit(): Promise<void> {
  const typed = draft.value.trim()
  try {
    if (typed !== value) commit(typed)
    await nextTick()
    if (draft.value.trim() === typed) reset()
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    const isHere = error instanceof FormulaError && error.place.text === typed
    const offset = draft.value.indexOf(typed)
    fault.value = isHere ? faultAt(draft.value, error.place, error.reason, offset) : { message: error.message }
  }
}

async function enter(): Promise<void> {
  await submit()
  if (!fault.value) field.value?.closest('form')?.requestSubmit()
}

function onKey(event: KeyboardEvent): void {
  if (draft.value === value || !(isUndo(event) || isEscape(event))) return
  // As from any other field, Esc goes on to close a dialog.
  if (isUndo(event)) event.preventDefault()
  reset()
}
</script>

<template>
  <div ref="field" class="field" :class="{ bare }" :title="help">
    <span v-if="!bare" class="name" aria-hidden="true">{{ label }}</span>
    <FormulaBox
      :label
      :scope
      :names
      :example
      :fault
      :autofocus
      :is-edited="draft !== value"
      v-model="draft"
      @key="onKey"
      @enter="enter"
      @leave="submit"
    />
  </div>
</template>

<style scoped>
.field {
  --inset: 2.5px;
  align-items: start;
}
.name {
  line-height: var(--control);
}
</style>

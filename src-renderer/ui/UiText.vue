<script setup lang="ts">
import { nextTick, ref, useId, watch } from 'vue'
import { InputError } from '@shared/input-error'

/** A field that commits on Enter or on leaving it. `commit` may refuse the text with an `InputError`, at once or later. */
const props = defineProps<{
  label: string
  value?: string
  placeholder?: string
  help?: string
  bare?: boolean
  lines?: boolean
  commit: (text: string) => unknown
}>()
const id = useId()
const draft = ref(props.value ?? '')
const complaint = ref('')

function reset(): void {
  draft.value = props.value ?? ''
  complaint.value = ''
}
watch(() => props.value, reset)

async function submit(): Promise<void> {
  const typed = draft.value
  if (typed === (props.value ?? '')) return reset()
  try {
    const outcome = props.commit(typed)
    if (outcome instanceof Promise) await outcome
    await nextTick()
    if (draft.value === typed) reset()
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    complaint.value = error.message
  }
}
</script>

<template>
  <div class="field" :class="{ bare }" :title="help">
    <label :for="id" :class="bare ? 'unseen' : 'name'">{{ label }}</label>
    <textarea
      v-if="lines"
      :id
      v-model="draft"
      class="input"
      :placeholder
      :aria-invalid="!!complaint"
      :data-edited="draft !== (value ?? '')"
      @change="submit"
    />
    <input
      v-else
      :id
      v-model="draft"
      class="input numeric"
      :placeholder
      :aria-invalid="!!complaint"
      :data-edited="draft !== (value ?? '')"
      @change="submit"
      @keydown.esc="reset"
    />
    <p v-if="complaint" class="complaint" role="alert">{{ complaint }}</p>
  </div>
</template>

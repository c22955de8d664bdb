<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, shallowRef, useTemplateRef, watch } from 'vue'
import type { Scope } from '@shared/formula/parse'
import type { Fault } from './faults'
import type { FormulaInput } from './formula-input'
import { helpAt } from './help'

/** The box in which a formula is typed, with its help and its complaint below. The slot follows the complaint. */
const { label, scope, names, example, fault, onEnter, autofocus } = defineProps<{
  label: string
  scope: Scope
  names: readonly string[]
  example: string
  /** Stands where there is neither help nor a complaint. */
  hint?: string
  fault?: Fault
  /** The text has not reached the document. */
  isEdited?: boolean
  autofocus?: boolean
  onEnter?: () => void
}>()
const emit = defineEmits<{ leave: []; key: [event: KeyboardEvent] }>()
const text = defineModel<string>({ required: true })
const host = useTemplateRef('host')
const input = shallowRef<FormulaInput>()
/** It outlasts the focus. Help that went with it would move the controls below from under the pointer. */
const caret = ref<number>()
const hasList = ref(false)
/** A word that is still being chosen is no mistake. */
const shownFault = computed(() => (hasList.value ? undefined : fault))
const help = computed(() => (caret.value === undefined ? undefined : helpAt(text.value, caret.value, scope)))
let wantsFocus = autofocus

function focus(): void {
  wantsFocus = true
  input.value?.focus()
}

onMounted(async () => {
  // CodeMirror is large, and the window opens sooner without it.
  const { createFormulaInput } = await import('./formula-input')
  if (!host.value) return
  input.value = createFormulaInput(host.value, {
    label,
    example,
    text: text.value,
    surroundings: () => ({ scope, names }),
    onChange: (typed) => (text.value = typed),
    onCaret: (position) => (caret.value = position),
    onList: (isOpen) => (hasList.value = isOpen),
    onEnter
  })
  if (wantsFocus) input.value.focus()
})
watch(text, (changed) => input.value?.setText(changed))
watch([input, shownFault, () => scope.definitions], () => input.value?.markFault(shownFault.value), { flush: 'post' })
onBeforeUnmount(() => input.value?.destroy())
defineExpose({ focus })
</script>

<template>
  <div class="box">
    <div
      ref="host"
      class="formula"
      :aria-invalid="!!shownFault"
      :data-edited="isEdited"
      @keydown="emit('key', $event)"
      @focusout="emit('leave')"
    />
    <div aria-live="polite">
      <p v-if="help" class="note help muted small">
        <code
          >{{ help.name
          }}<template v-if="help.args"
            >(<template v-for="(arg, n) in help.args" :key="n"
              >{{ n > 0 ? ', ' : '' }}<span :class="{ active: n === help.active }">{{ arg }}</span></template
            >)</template
          ></code
        >
        {{ help.help }}
      </p>
    </div>
    <p v-if="hint && !help && !shownFault" class="note muted small">{{ hint }}</p>
    <p v-if="shownFault" class="note complaint" role="alert">{{ shownFault.message }}</p>
    <slot />
  </div>
</template>

<style scoped>
.formula {
  min-height: calc(21px + 2 * var(--inset, 5px));
  border: 1px solid var(--edge);
  border-radius: var(--radius);
  background: var(--surface);
  user-select: text;
}
.formula:focus-within {
  outline: 2px solid var(--accent);
  outline-offset: -1px;
}
.formula[aria-invalid='true'] {
  border-color: var(--danger);
  outline-color: var(--danger);
}
.note {
  margin-top: 6px;
  overflow-wrap: anywhere;
}
code {
  margin-right: 3px;
  color: var(--text);
  font: 11px var(--mono);
}
.active {
  color: var(--accent);
  font-weight: 700;
}
</style>

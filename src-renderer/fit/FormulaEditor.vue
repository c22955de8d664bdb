<script setup lang="ts">
import { onBeforeUnmount, onMounted, ref, useTemplateRef, watch } from 'vue'
import { parseFormula } from '@shared/formula/parse'
import { FormulaError } from '@shared/formula/formula-error'
import { createFormulaInput, type FormulaInput, type Span } from './formula-input'

type Model = string | string[]

/** Only a formula that can be read is passed on. With `isList`, each line is a formula of its own. */
const { label, model, names, isList } = defineProps<{
  label: string
  model: Model
  names: readonly string[]
  isList?: boolean
}>()
const emit = defineEmits<{ change: [model: Model]; broken: [isBroken: boolean] }>()

/** A formula is broken half of the time that it is being typed, so the complaint waits this long, in ms. */
const PAUSE = 600
const host = useTemplateRef('host')
const complaint = ref('')
let input: FormulaInput | undefined
let timer: ReturnType<typeof setTimeout> | undefined
let isBroken = false

const textOf = (value: Model): string => [value].flat().join('\n')

function modelOf(text: string): Model {
  const lines = text.split('\n').filter((line) => line.trim())
  return isList && lines.length > 1 ? lines : lines.join(' ')
}

function faultIn(text: string): { message: string; span: Span } | undefined {
  const lines = isList ? text.split('\n') : [text]
  let offset = 0
  for (const [n, line] of lines.entries()) {
    try {
      if (line.trim()) parseFormula(line)
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error
      const from = offset + error.position
      return {
        message: `${lines.length > 1 ? `Line ${n + 1}, character` : 'Character'} ${error.position + 1}: ${error.reason}`,
        span: { from, to: from + error.length }
      }
    }
    offset += line.length + 1
  }
  return undefined
}

function show(fault: ReturnType<typeof faultIn>): void {
  clearTimeout(timer)
  if (fault || complaint.value) queueMicrotask(() => input?.markFault(fault?.span))
  complaint.value = fault?.message ?? ''
  emit('broken', fault !== undefined)
}

function onChange(text: string): void {
  const fault = faultIn(text)
  isBroken = fault !== undefined
  clearTimeout(timer)
  if (fault) return void (timer = setTimeout(() => show(fault), PAUSE))
  show(undefined)
  emit('change', modelOf(text))
}

function revert(): void {
  input?.setText(textOf(model))
  isBroken = false
  show(undefined)
}

function onKey(event: KeyboardEvent): void {
  const isUndo = (event.ctrlKey || event.metaKey) && event.key === 'z'
  if (!isBroken || !(isUndo || (event.key === 'Escape' && !event.defaultPrevented))) return
  event.preventDefault()
  revert()
}

onMounted(
  () =>
    (input = host.value
      ? createFormulaInput(host.value, {
          label,
          text: textOf(model),
          isMultiline: isList,
          names: () => names,
          onChange
        })
      : undefined)
)
watch(
  () => textOf(model),
  (text) => (isBroken || text !== textOf(modelOf(input?.text() ?? ''))) && revert()
)
onBeforeUnmount(() => {
  show(undefined)
  input?.destroy()
  input = undefined
})
</script>

<template>
  <div
    ref="host"
    class="formula"
    :class="{ broken: complaint }"
    @keydown="onKey"
    @focusout="show(faultIn(input?.text() ?? ''))"
  />
  <p v-if="complaint" class="complaint" role="alert">{{ complaint }}</p>
</template>

<style scoped>
.formula {
  min-height: 31px;
  border: 1px solid var(--edge);
  border-radius: var(--radius);
  background: var(--surface);
  user-select: text;
}
.formula:focus-within {
  outline: 2px solid var(--accent);
  outline-offset: -1px;
}
.formula.broken {
  border-color: var(--danger);
  outline-color: var(--danger);
}
</style>

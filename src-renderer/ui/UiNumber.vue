<script setup lang="ts">
import { computed } from 'vue'
import { InputError } from '@shared/input-error'
import { brief } from '@shared/words'
import { requireNumber } from './typed-numbers'
import UiText from './UiText.vue'

const {
  value,
  min = -Infinity,
  max = Infinity,
  whole,
  commit
} = defineProps<{
  label: string
  value?: number | null
  min?: number
  max?: number
  whole?: boolean
  /** An empty field gives undefined. */
  commit: (value: number | undefined) => void
}>()
const text = computed(() => (typeof value === 'number' ? (whole ? String(value) : brief(value, 12)) : ''))

function submit(typed: string): void {
  if (!typed.trim()) return commit(undefined)
  const number = requireNumber(typed)
  if (whole && !Number.isInteger(number)) throw new InputError('This must be a whole number.')
  if (number < min)
    throw new InputError(min === Number.MIN_VALUE ? 'This must be above 0.' : `This must be at least ${brief(min)}.`)
  if (number > max) throw new InputError(`This must be at most ${brief(max)}.`)
  commit(number)
}
</script>

<template>
  <UiText :label :value="text" :commit="submit" />
</template>

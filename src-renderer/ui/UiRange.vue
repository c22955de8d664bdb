<script setup lang="ts">
import { InputError } from '@shared/input-error'
import UiNumber from './UiNumber.vue'

type End = number | null | undefined

/** Two ends of an interval, of which either may be empty. */
const { low, high, commit } = defineProps<{
  label: string
  low?: End
  high?: End
  placeholders?: readonly string[]
  commit: (low: number | undefined, high: number | undefined) => void
}>()

function submit(from: End, to: End): void {
  if ((from ?? -Infinity) >= (to ?? Infinity)) throw new InputError('The first number must be below the second.')
  commit(from ?? undefined, to ?? undefined)
}
</script>

<template>
  <div class="pair">
    <span aria-hidden="true">{{ label }}</span>
    <UiNumber
      :label="`${label}: from`"
      bare
      :value="low"
      :placeholder="placeholders?.[0] ?? 'from'"
      :commit="(value) => submit(value, high)"
    />
    <UiNumber
      :label="`${label}: to`"
      bare
      :value="high"
      :placeholder="placeholders?.[1] ?? 'to'"
      :commit="(value) => submit(low, value)"
    />
  </div>
</template>

<script setup lang="ts">
import type { ConvergenceRequest } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { entryOf, withEntry } from '@shared/records'
import UiNumber from '../ui/UiNumber.vue'
import UiRange from '../ui/UiRange.vue'

const { value } = defineProps<{ value?: ConvergenceRequest; names: readonly string[] }>()
const emit = defineEmits<{ change: [value: ConvergenceRequest | undefined] }>()

function setRange(name: string, low = 0, high = Math.max(1, 2 * low)): void {
  if (!(low < high)) throw new InputError('Give both ends, the lower one first.')
  if (value) emit('change', { ...value, ranges: withEntry(value.ranges, name, [low, high]) })
}
</script>

<template>
  <UiNumber
    label="Random starts"
    help="The convergence test: refits the unchanged data from this many random start values."
    whole
    :min="2"
    :max="LIMITS.resamples"
    :value="value?.count"
    placeholder="none"
    :commit="(count) => emit('change', count ? { ...value, count } : undefined)"
  />
  <UiRange
    v-for="name in value ? names : []"
    :key="name"
    :label="`Starts of ${name}`"
    :low="entryOf(value?.ranges, name)?.[0]"
    :high="entryOf(value?.ranges, name)?.[1]"
    :placeholders="['0', '1']"
    :commit="(low, high) => setRange(name, low, high)"
  />
</template>

<script setup lang="ts">
import { computed } from 'vue'
import type { FitResult } from '@shared/contract/result'
import { numberText, pValueText } from '@shared/figure/rounding'
import { InputError } from '@shared/input-error'
import type { Fit } from '@shared/project/project'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import { requireNumber } from '../ui/typed-numbers'
import UiText from '../ui/UiText.vue'

const { fit, result } = defineProps<{ fit: Fit; result?: FitResult }>()
const parameters = useParameters()
const held = computed(() =>
  Object.entries(fit.request.fTest?.hold ?? {})
    .map(([name, value]) => `${name} = ${value}`)
    .join('; ')
)
const verdict = computed(() => {
  const test = result?.fTest
  if (!test || test.f === null || test.pValue === null)
    return 'Does the fit get significantly worse with these parameters held?'
  const figures = `F(${test.ndfNumerator}, ${test.ndfDenominator}) = ${numberText(test.f, 3)}, p ${pValueText(test.pValue).replace(/^(?!<)/, '= ')}`
  return `${figures}: the simpler model ${test.pValue < 0.05 ? 'is rejected' : 'cannot be rejected'} at the 5 % level.`
})

function commit(text: string): void {
  const entries = text
    .split(/;|,\s+/)
    .filter((part) => part.trim())
    .map((part) => {
      const [name, value = ''] = part.split('=').map((word) => word.trim())
      if (!parameters.names.includes(name) || !value)
        throw new InputError(
          `Name a parameter and its value, as in ${parameters.names.at(-1)} = 0. Separate several by semicolons.`
        )
      return [name, requireNumber(value)] as const
    })
  useWorkspace().editRequest('F Test', {
    fTest: entries.length > 0 ? { hold: Object.fromEntries(entries) } : undefined
  })
}
</script>

<template>
  <div class="row wrap inline">
    <UiText label="F test, holding" :value="held" :placeholder="`${parameters.names.at(-1) ?? 'c'} = 0`" :commit />
    <p class="numeric" :class="{ muted: !result?.fTest }">{{ verdict }}</p>
  </div>
</template>

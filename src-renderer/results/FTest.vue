<script setup lang="ts">
import { computed } from 'vue'
import type { FitResult } from '@shared/contract/result'
import type { Fit } from '@shared/project/project'
import { entryOf } from '@shared/records'
import { fTestText, SIGNIFICANCE } from '@shared/report/verdicts'
import { listWords } from '@shared/words'
import { useGroups } from '../state/groups'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import UiText from '../ui/UiText.vue'
import { heldText, readHeld } from './held-text'

const { fit, result } = defineProps<{ fit: Fit; result?: FitResult }>()
const parameters = useParameters()
/** What the test names and the fit has lost, as when a parameter became shared. */
const missing = computed(() => {
  const named = Object.entries(fit.request.fTest?.hold ?? {}).flat()
  return named.filter(
    (key) => typeof key === 'string' && !parameters.names.includes(key) && !entryOf(result?.parameters, key)
  )
})
const verdict = computed(() => {
  if (result && missing.value.length > 0) return `This test is not made: the fit has no ${listWords(missing.value)}.`
  const test = result?.fTest
  if (!test || test.f === null || test.pValue === null)
    return 'Does the fit get significantly worse with these parameters held?'
  const outcome = test.pValue < SIGNIFICANCE ? 'is rejected' : 'cannot be rejected'
  return `${fTestText(test)}: the simpler model ${outcome} at the 5 % level.`
})

function commit(text: string): void {
  const { names, local } = parameters
  const hold = readHeld(text, { names, local, labels: useGroups().labels })
  useWorkspace().editRequest('F Test', { fTest: Object.keys(hold).length > 0 ? { hold } : undefined })
}
</script>

<template>
  <div class="row wrap inline">
    <UiText
      label="F test, holding"
      class="held"
      help="A parameter at a number, as in c = 0, or at another: a = b, or A[one] = A[other] for two groups."
      :value="heldText(fit.request.fTest?.hold)"
      :placeholder="`${parameters.names.at(-1) ?? 'c'} = 0, or a = b`"
      :commit
    />
    <p class="numeric" :class="{ muted: !result?.fTest }">{{ verdict }}</p>
  </div>
</template>

<style scoped>
.held :deep(input) {
  width: 220px;
}
</style>

<script setup lang="ts">
import { shallowReactive } from 'vue'
import { InputError } from '@shared/input-error'
import type { Fit } from '@shared/project/project'
import { count } from '@shared/words'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import { matrixOf, matrixText, numbersOf } from '../ui/typed-numbers'
import UiChecklist from '../ui/UiChecklist.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiText from '../ui/UiText.vue'

/** Without `index`, the constraint is a new one. */
const { fit, index = Infinity } = defineProps<{ fit: Fit; index?: number }>()
const parameters = useParameters()
const all = fit.request.constraints ?? []
const typed = shallowReactive({ ...(all[index] ?? { names: parameters.names.slice(0, 2), means: [], covariance: [] }) })

function keep(): void {
  const size = typed.names.length
  if (size === 0) throw new InputError('Choose the parameters.')
  if (typed.means.length !== size || typed.covariance.length !== size)
    throw new InputError(
      `For ${count(size, 'parameter')}, give ${count(size, 'value')} and a ${size} × ${size} matrix.`
    )
  useWorkspace().editRequest('Constraint', {
    constraints: [...all.slice(0, index), { ...typed }, ...all.slice(index + 1)]
  })
}
</script>

<template>
  <UiDialog title="Constraint on several parameters" action="Apply" :confirm="keep">
    <p class="muted">What another measurement found for these parameters, in this order.</p>
    <UiChecklist
      v-model="typed.names"
      label="Parameters"
      :items="parameters.names.map((name) => ({ id: name, name }))"
    />
    <UiText
      label="Values"
      :value="typed.means.join(' ')"
      placeholder="separated by spaces"
      :commit="(text) => (typed.means = numbersOf(text))"
    />
    <UiText
      label="Covariance"
      lines
      :value="matrixText(typed.covariance)"
      placeholder="one row on each line"
      :commit="(text) => (typed.covariance = matrixOf(text))"
    />
  </UiDialog>
</template>

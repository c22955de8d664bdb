<script setup lang="ts">
import { ref } from 'vue'
import { InputError } from '@shared/input-error'
import { renameInFormula } from '@shared/formula/rename'
import { ordersIn } from '@shared/formula/system/outline'
import { parametersOf, variablesOf } from '@shared/project/names'
import type { Dataset, Fit } from '@shared/project/project'
import { usableDerived } from '@shared/project/resolve'
import { standingAlone } from '@shared/project/shared-definitions'
import { useDocument } from '../state/document'
import { usePreferences } from '../state/preferences'
import UiDialog from '../ui/UiDialog.vue'
import UiText from '../ui/UiText.vue'

const { fit, dataset } = defineProps<{ fit: Fit; dataset: Dataset }>()
const preferences = usePreferences()
const name = ref('')

function save(): Promise<void> {
  if (!name.value) throw new InputError('Give the model a name.')
  const { project } = useDocument()
  const formula = standingAlone(String(dataset.model), fit.request, dataset.data)
  // Saved models call their variables x and y, as the library does. Beside a state x, the variable is t.
  const letters = ordersIn(formula).has('x') ? 'ty' : 'xy'
  const renamed = new Map(
    variablesOf(project, dataset, fit.request)
      .slice(0, 2)
      .map((variable, n) => [variable, letters[n]])
  )
  const model = {
    name: name.value,
    formula: renameInFormula(formula, renamed),
    derived: usableDerived(fit.request.derived, parametersOf(project, { ...fit.request, datasets: [dataset] }))
  }
  return preferences.change({
    models: [...preferences.current.models.filter((other) => other.name !== model.name), model]
  })
}
</script>

<template>
  <UiDialog title="Save to my models" action="Save" :confirm="save">
    <UiText label="Name" :value="name" :commit="(text) => (name = text.trim())" />
    <p class="muted">The formula and its derived quantities then stand first in the library, in every project.</p>
  </UiDialog>
</template>

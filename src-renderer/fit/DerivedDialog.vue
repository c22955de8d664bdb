<script setup lang="ts">
import { reactive } from 'vue'
import { scopeOf } from '@shared/contract/scope'
import { parseFormula } from '@shared/formula/parse'
import { spelled } from '@shared/formula/spelling'
import { systemIn } from '@shared/formula/syntax'
import { ordersIn } from '@shared/formula/system/outline'
import { InputError } from '@shared/input-error'
import type { Fit } from '@shared/project/project'
import { withSystemShared } from '@shared/project/shared-definitions'
import { withEntry } from '@shared/records'
import { listWords } from '@shared/words'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import UiDialog from '../ui/UiDialog.vue'
import UiText from '../ui/UiText.vue'
import { checkDerived, checkQuoted } from './derived-check'
import FormulaField from './editor/FormulaField.vue'

const { fit } = defineProps<{ fit: Fit }>()
const parameters = useParameters()
const typed = reactive({ name: '', formula: '' })
const known = [...parameters.names, ...Object.keys(fit.request.derived ?? {})]
const shared = withSystemShared(fit).request
const scope = scopeOf(shared)
const [state] = ordersIn(shared.definitions).keys()

function type(formula: string): void {
  checkQuoted(formula, parameters.groupValues)
  if (formula) parseFormula(formula, scope)
  typed.formula = formula
}

function add(): void {
  if (!/^\p{L}[\p{L}\d_]*$/u.test(typed.name))
    throw new InputError('A name starts with a letter, and goes on with letters, digits or _.')
  if (known.includes(typed.name))
    throw new InputError(`There is already something called ${typed.name}. Choose another name.`)
  const request = systemIn(parseFormula(typed.formula, scope)) ? shared : fit.request
  checkDerived(typed.formula, known, request, parameters.groupValues)
  useWorkspace().editRequest('Derived Quantity', {
    ...request,
    derived: withEntry(request.derived, typed.name, typed.formula)
  })
}
</script>

<template>
  <UiDialog title="Derived quantity" action="Add" :confirm="add">
    <UiText label="Name" :value="typed.name" placeholder="g" :commit="(text) => (typed.name = text.trim())" />
    <FormulaField
      label="Formula"
      :value="typed.formula"
      :scope
      :names="[...known, ...parameters.groupValues].map(spelled)"
      :example="`4*pi^2/${parameters.names[0]}`"
      :commit="type"
    />
    <p class="muted">
      A formula in {{ listWords(parameters.names) }}. Its error takes their correlations into account.
      <template v-if="parameters.groupValues.length"
        >One group’s value is written {{ spelled(parameters.groupValues[0]) }}.
      </template>
      <template v-if="state">It can also read a state at one place, as in {{ spelled(state) }}(10).</template>
    </p>
  </UiDialog>
</template>

<script setup lang="ts">
import { reactive } from 'vue'
import { parseFormula } from '@shared/formula/parse'
import { checkInputs, inputNames, withComputed } from '@shared/project/computed'
import { rowCount, type Table } from '@shared/project/project'
import { emptyColumn } from '@shared/project/table-edits'
import { listWords } from '@shared/words'
import FormulaField from '../fit/editor/FormulaField.vue'
import { useWorkspace } from '../state/workspace'
import UiDialog from '../ui/UiDialog.vue'
import UiText from '../ui/UiText.vue'

const { table } = defineProps<{ table: Table }>()
const names = inputNames(table.columns)
const typed = reactive({ formula: '', name: '', unit: '' })

function type(formula: string): void {
  if (formula) parseFormula(formula)
  typed.formula = formula
}

function add(): void {
  checkInputs(table.columns, typed.formula)
  useWorkspace().editTable('Computed Column', (old) =>
    withComputed(old, {
      ...emptyColumn(old, rowCount(old), typed.name || typed.formula),
      unit: typed.unit,
      formula: typed.formula
    })
  )
}
</script>

<template>
  <UiDialog title="Computed column" action="Add" :confirm="add">
    <FormulaField label="Formula" :value="typed.formula" :names :example="`${names[0]}^2`" autofocus :commit="type" />
    <UiText
      label="Name"
      :value="typed.name"
      :placeholder="typed.formula"
      :commit="(text) => (typed.name = text.trim())"
    />
    <UiText label="Unit" :value="typed.unit" :commit="(text) => (typed.unit = text.trim())" />
    <p class="muted">Use {{ listWords(names, 12) }}. Their uncertainties are propagated into a second column.</p>
  </UiDialog>
</template>

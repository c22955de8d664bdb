<script setup lang="ts">
import { reactive, ref } from 'vue'
import { parseFormula } from '@shared/formula/parse'
import { checkInputs, inputNames, withComputed } from '@shared/project/computed'
import { unitOfFormula, withFormula } from '@shared/project/live/references'
import { rowCount, type Table } from '@shared/project/project'
import { emptyColumn } from '@shared/project/table-edits'
import { listWords } from '@shared/words'
import FormulaField from '../fit/editor/FormulaField.vue'
import { useDocument } from '../state/document'
import { useLive } from '../state/live'
import { useWorkspace } from '../state/workspace'
import UiDialog from '../ui/UiDialog.vue'
import UiText from '../ui/UiText.vue'
import ResultPicker from './ResultPicker.vue'

const { table } = defineProps<{ table: Table }>()
const names = inputNames(table.columns)
const typed = reactive({ formula: '', name: '', unit: '' })
/** The formula as far as it is typed. */
const draft = ref('')

function type(formula: string): void {
  if (formula) parseFormula(formula)
  typed.formula = formula
}

/** After a whole term, a result is a factor. */
function insert(reference: string): void {
  const isOpen = /(^|[-+*/^(,])\s*$/.test(draft.value)
  draft.value += `${isOpen ? '' : '*'}${reference}`
}

function add(): void {
  const { project } = useDocument()
  const formula = draft.value.trim()
  const column = withFormula(
    project,
    table,
    emptyColumn(table, rowCount(table), typed.name || formula.replaceAll('"', '')),
    formula
  )
  checkInputs(table.columns, formula, column.uses)
  const unit = typed.unit || unitOfFormula(project, table, column)
  useWorkspace().editTable('Computed Column', (old) => withComputed(old, { ...column, unit }))
  if (column.uses) void useLive().catchUp()
}
</script>

<template>
  <UiDialog title="Computed column" action="Add" :confirm="add">
    <FormulaField
      v-model:draft="draft"
      label="Formula"
      :value="typed.formula"
      :names
      :example="`${names[0]}^2`"
      autofocus
      :commit="type"
    />
    <ResultPicker @pick="insert" />
    <UiText
      label="Name"
      :value="typed.name"
      :placeholder="typed.formula"
      :commit="(text) => (typed.name = text.trim())"
    />
    <UiText label="Unit" :value="typed.unit" :commit="(text) => (typed.unit = text.trim())" />
    <p class="muted">
      Use {{ listWords(names, 12) }}, or the results of fits. Their uncertainties are propagated into a second column.
    </p>
  </UiDialog>
</template>

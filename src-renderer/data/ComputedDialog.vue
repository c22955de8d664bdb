<script setup lang="ts">
import { reactive } from 'vue'
import { checkInputs, inputNames, withComputed } from '@shared/project/computed'
import { rowCount, type Table } from '@shared/project/project'
import { emptyColumn } from '@shared/project/table-edits'
import { listWords } from '@shared/words'
import { useWorkspace } from '../state/workspace'
import UiDialog from '../ui/UiDialog.vue'
import UiText from '../ui/UiText.vue'

const { table } = defineProps<{ table: Table }>()
const names = inputNames(table.columns)
const typed = reactive({ formula: '', name: '', unit: '' })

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
    <UiText
      label="Formula"
      :value="typed.formula"
      :placeholder="`${names[0]}^2`"
      :commit="(text) => (typed.formula = text.trim())"
    />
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

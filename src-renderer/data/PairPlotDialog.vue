<script setup lang="ts">
import { shallowRef } from 'vue'
import { InputError } from '@shared/input-error'
import { measuredColumns } from '@shared/project/first-fit'
import { hasNumbers, newId, type Table, withFigure } from '@shared/project/project'
import { uniqueName } from '@shared/table/table'
import { useDocument } from '../state/document'
import { useWorkspace } from '../state/workspace'
import UiChecklist from '../ui/UiChecklist.vue'
import UiDialog from '../ui/UiDialog.vue'

const { table } = defineProps<{ table: Table }>()
const document = useDocument()
const pairs = shallowRef(
  measuredColumns(table)
    .slice(0, 4)
    .map(({ id }) => id)
)

function create(): void {
  if (pairs.value.length < 2 || pairs.value.length > 10) throw new InputError('Choose from 2 to 10 columns.')
  const figure = {
    id: newId(),
    name: uniqueName(
      `Pairs of ${table.name}`,
      document.project.figures.map(({ name }) => name)
    ),
    fits: [],
    pairs: pairs.value,
    style: {}
  }
  document.edit('Pair Plot', (project) => withFigure(project, figure))
  useWorkspace().show('figure', figure.id)
}
</script>

<template>
  <UiDialog title="Pair plot" action="Plot" :confirm="create">
    <UiChecklist v-model="pairs" label="Columns" :items="table.columns.filter(hasNumbers)" />
  </UiDialog>
</template>

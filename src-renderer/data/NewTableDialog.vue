<script setup lang="ts">
import { reactive } from 'vue'
import { measuredColumns } from '@shared/project/first-fit'
import { type Column, requireColumn, type Table } from '@shared/project/project'
import { meansOf, spectrumOf } from '@shared/project/transforms'
import { columnOptions } from '../fit/column-options'
import { useDocument } from '../state/document'
import { requireCurrent } from '../state/exports'
import { addTables } from '../state/new-fits'
import { useWorkspace } from '../state/workspace'
import UiDialog from '../ui/UiDialog.vue'
import UiSelect from '../ui/UiSelect.vue'

const { table, column, kind } = defineProps<{ table: Table; column: Column; kind: 'spectrum' | 'means' }>()
const KINDS = {
  spectrum: { title: 'FFT magnitude', make: spectrumOf },
  means: { title: 'Mean ± standard error', make: meansOf }
}
const [first = column, second = column] = measuredColumns(table)
const chosen = reactive({ x: first.id, y: (column === first ? second : column).id })

async function create(): Promise<void> {
  await requireCurrent([chosen.x, chosen.y])
  const [x, y] = [chosen.x, chosen.y].map((id) => requireColumn(useDocument().project, id))
  return addTables(KINDS[kind].title, [KINDS[kind].make(useWorkspace().table ?? table, x, y)], false)
}
</script>

<template>
  <UiDialog :title="KINDS[kind].title" action="Make a table" :confirm="create">
    <UiSelect
      :label="kind === 'means' ? 'Repeated x' : 'Time'"
      :value="chosen.x"
      :options="columnOptions(table)"
      @choose="chosen.x = $event"
    />
    <UiSelect label="Values" :value="chosen.y" :options="columnOptions(table)" @choose="chosen.y = $event" />
  </UiDialog>
</template>

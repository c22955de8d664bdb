<script setup lang="ts">
import { computed } from 'vue'
import { InputError } from '@shared/input-error'
import type { Data } from '@shared/project/project'
import { useDocument } from '../state/document'
import UiSelect from '../ui/UiSelect.vue'
import { columnOptions } from './column-options'
import { type CurveColumns, curveIn } from './curves'

const { name, curve, data } = defineProps<{ name: string; curve?: CurveColumns; data: Data }>()
const emit = defineEmits<{ change: [curve: CurveColumns] }>()
const document = useDocument()
const tables = computed(() => document.project.tables)
const table = computed(() =>
  tables.value.find(({ columns }) => columns.some(({ id }) => id === curve?.y || id === curve?.x))
)

function chooseTable(id: string): void {
  const chosen = tables.value.find((other) => other.id === id)
  const guess = chosen && curveIn(chosen, name, data)
  if (!guess) throw new InputError('A curve needs a table with two columns of numbers. Choose another.')
  emit('change', guess)
}
</script>

<template>
  <UiSelect
    v-if="tables.length > 1 || !table"
    label="Table"
    :value="table?.id"
    :options="tables.map(({ id, name }) => [id, name] as const)"
    @choose="chooseTable"
  />
  <template v-if="curve && table">
    <UiSelect
      v-for="axis in ['x', 'y'] as const"
      :key="axis"
      :label="`Its ${axis}`"
      :value="curve[axis]"
      :options="columnOptions(table)"
      @choose="emit('change', { ...curve, [axis]: $event })"
    />
  </template>
</template>

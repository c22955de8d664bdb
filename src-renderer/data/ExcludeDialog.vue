<script setup lang="ts">
import { computed, reactive } from 'vue'
import type { Column, Table } from '@shared/project/project'
import { withExcluded } from '@shared/project/table-edits'
import { type RowRule, rowsMatching } from '@shared/project/transforms'
import { count } from '@shared/words'
import { columnOptions } from '../fit/column-options'
import { useWorkspace } from '../state/workspace'
import UiDialog from '../ui/UiDialog.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiRange from '../ui/UiRange.vue'
import UiSelect from '../ui/UiSelect.vue'

const { table, column } = defineProps<{ table: Table; column: Column }>()
const RULES: Record<RowRule['kind'], string> = {
  outside: 'Outside a range',
  inside: 'Inside a range',
  iqr: 'Outliers, by the quartiles (IQR)',
  z: 'Outliers, by z-score',
  duplicates: 'Duplicates of an earlier row'
}
const typed = reactive<{ kind: RowRule['kind']; column: string; low?: number; high?: number; factor?: number }>({
  kind: 'outside',
  column: column.id
})
const usualFactor = computed(() => (typed.kind === 'iqr' ? 1.5 : 3))
const rows = computed(() => {
  const rule = {
    kind: typed.kind,
    low: typed.low ?? -Infinity,
    high: typed.high ?? Infinity,
    factor: typed.factor ?? usualFactor.value
  }
  return rowsMatching(table, table.columns.find(({ id }) => id === typed.column) ?? column, rule)
})
const exclude = (): void => useWorkspace().editTable('Exclude Rows', (old) => withExcluded(old, rows.value, true))
</script>

<template>
  <UiDialog title="Exclude rows" action="Exclude" :confirm="exclude">
    <UiSelect
      label="Rows"
      :value="typed.kind"
      :options="RULES"
      @choose="Object.assign(typed, { kind: $event, factor: undefined })"
    />
    <UiSelect
      v-if="typed.kind !== 'duplicates'"
      label="Column"
      :value="typed.column"
      :options="columnOptions(table)"
      @choose="typed.column = $event"
    />
    <UiRange
      v-if="typed.kind === 'outside' || typed.kind === 'inside'"
      label="Range"
      :low="typed.low"
      :high="typed.high"
      :commit="(low, high) => Object.assign(typed, { low, high })"
    />
    <UiNumber
      v-else-if="typed.kind !== 'duplicates'"
      :label="typed.kind === 'iqr' ? 'Beyond, in IQR' : 'Beyond, in σ'"
      :min="0"
      :value="typed.factor"
      :placeholder="String(usualFactor)"
      :commit="(factor) => (typed.factor = factor)"
    />
    <p class="muted">Excluded rows stay in the table, and no fit uses them.</p>
    <template #status
      ><span role="status">{{ count(rows.length, 'row') }}</span></template
    >
  </UiDialog>
</template>

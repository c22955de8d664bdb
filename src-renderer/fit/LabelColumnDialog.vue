<script setup lang="ts">
import { computed, ref } from 'vue'
import { InputError } from '@shared/input-error'
import { curveBeside, mayHoldLabels } from '@shared/project/long-form'
import { withLabelColumn } from '@shared/project/group-edits'
import { levelsOf } from '@shared/project/groups'
import { type Fit, hasNumbers, mainColumnId, tableOf, variableColumnIds } from '@shared/project/project'
import { count, listWords } from '@shared/words'
import { useDocument } from '../state/document'
import { suggestFor } from '../state/new-fits'
import { useWorkspace } from '../state/workspace'
import UiDialog from '../ui/UiDialog.vue'
import UiSelect from '../ui/UiSelect.vue'

const { fit } = defineProps<{ fit: Fit }>()
const { datasets } = fit.request
const fitted = datasets.flatMap(({ data }) => [mainColumnId(data), ...variableColumnIds(data)])
const table = tableOf(useDocument().project, datasets[0].data)
const mayReguess = datasets.length === 1 && !fit.grouping
const columns = table?.columns.filter(({ id }) => mayReguess || !fitted.includes(id)) ?? []
const likely = columns.filter((column) => !fitted.includes(column.id) && mayHoldLabels(column, 2))
const chosen = ref(fit.grouping?.column ?? (likely.find((column) => !hasNumbers(column)) ?? likely[0])?.id)
const column = computed(() => columns.find(({ id }) => id === chosen.value))
/** Undefined where nearly every row would be a group. */
const labels = computed(() =>
  column.value && mayHoldLabels(column.value, 1.5) ? levelsOf(column.value).labels : undefined
)

/** A first fit may have taken the labels for x. */
function besideLabels(): Fit {
  if (!table || !column.value || !fitted.includes(column.value.id)) return fit
  const beside = curveBeside(fit, table, column.value)
  if (!beside) throw new InputError('The fit itself needs that column. Choose another.')
  return beside
}

function apply(): void {
  if (chosen.value === undefined) throw new InputError('Choose a column.')
  if (chosen.value && !labels.value)
    throw new InputError('That column does not divide the rows into groups. Choose another.')
  const changed = withLabelColumn(besideLabels(), chosen.value || undefined)
  useWorkspace().editFit('Groups', () => changed)
  void suggestFor(fit.id)
}
</script>

<template>
  <UiDialog title="Group by a column" action="Fit" :confirm="apply">
    <p class="muted">Rows with the same text or number in this column are one group.</p>
    <UiSelect
      label="Column of labels"
      :value="chosen"
      :options="[
        ...(fit.grouping?.column ? [['', 'None'] as const] : []),
        ...columns.map(({ id, name }) => [id, name] as const)
      ]"
      @choose="chosen = $event"
    />
    <p v-if="labels" role="status">{{ count(labels.length, 'group') }}: {{ listWords(labels, 8) }}</p>
    <p v-else-if="column" class="muted" role="status">
      Its cells are nearly all different, all the same, or mostly empty.
    </p>
  </UiDialog>
</template>

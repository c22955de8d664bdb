<script setup lang="ts">
import { computed } from 'vue'
import { constantChoices } from '@shared/project/group-constants'
import { withGrouping } from '@shared/project/group-edits'
import type { Fit } from '@shared/project/project'
import { entryOf, withEntry } from '@shared/records'
import { labelNumbers } from '@shared/table/label-numbers'
import { useDocument } from '../state/document'
import { useGroups } from '../state/groups'
import { useWorkspace } from '../state/workspace'
import UiSelect from '../ui/UiSelect.vue'

/** Whether a name in the formula is fitted, or known for each group. */
const { fit, name } = defineProps<{ fit: Fit; name: string }>()
const document = useDocument()
const groups = useGroups()
const FITTED = ' fitted'
const NAMED = ' named'
const known = computed(() => entryOf(fit.grouping?.constants, name))
const options = computed(() => {
  const columns = constantChoices(document.project, fit, groups.labels)
  const isNamed = labelNumbers(groups.labels) !== undefined || (known.value && !known.value.column)
  return [
    [FITTED, 'Fitted'] as const,
    ...(isNamed ? [[NAMED, 'The number in its name'] as const] : []),
    ...columns.map(({ id, title }) => [id, `Known from ${title}`] as const)
  ]
})

function choose(chosen: string): void {
  const constant = chosen === FITTED ? undefined : chosen === NAMED ? {} : { column: chosen }
  useWorkspace().editFit('Known Value', (old) =>
    withGrouping(old, { constants: withEntry(old.grouping?.constants, name, constant) })
  )
}
</script>

<template>
  <UiSelect
    v-if="options.length > 1 || known"
    label="In a group"
    help="A value that is known for each group, such as its temperature, is not fitted."
    :value="known ? (known.column ?? NAMED) : FITTED"
    :options
    @choose="choose"
  />
</template>

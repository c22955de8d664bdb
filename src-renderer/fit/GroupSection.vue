<script setup lang="ts">
import { Pencil, X } from '@lucide/vue'
import { computed, ref } from 'vue'
import { splitLocal } from '@shared/contract/groups'
import { ungrouped, withGrouping } from '@shared/project/group-edits'
import { findColumn, type Fit } from '@shared/project/project'
import { entryOf } from '@shared/records'
import { count, listWords } from '@shared/words'
import { useDocument } from '../state/document'
import { useGroups } from '../state/groups'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import { groupMenu } from './group-menu'
import OneGroup from './OneGroup.vue'

const { fit } = defineProps<{ fit: Fit }>()
const document = useDocument()
const workspace = useWorkspace()
const groups = useGroups()
const parameters = useParameters()
const chosen = ref('')
const summary = computed(() => {
  const { members = [], column } = fit.grouping ?? {}
  const { labels } = groups
  if (labels.length === 0) return 'There are none. Choose the columns again.'
  if (labels.length === 1 && members.length > 1) return `${members.length} replicates of one curve.`
  const sizes = new Map<string, number>()
  for (const { label } of members) sizes.set(label, (sizes.get(label) ?? 0) + 1)
  const counts = [...new Set(sizes.values())].sort((a, b) => a - b)
  const each = counts.length > 1 ? `${counts[0]} to ${counts.at(-1)}` : counts[0]
  const replicates = counts.some((size) => size > 1) ? ` of ${each} replicates` : ''
  const source = column ? ` by “${findColumn(document.project, column)?.name}”` : ''
  return `${count(labels.length, 'group')}${replicates}${source}: ${listWords(labels, labels.length > 4 ? 2 : 4)}.`
})
/** Those with a range or a setting of their own. */
const special = computed(() => {
  const keys = Object.keys(fit.request.parameters ?? {})
  const set = new Set(keys.map((key) => splitLocal(key, parameters.local)?.label))
  return new Set(groups.labels.filter((label) => set.has(label) || entryOf(fit.grouping?.ranges, label)))
})
const options = computed(() => [
  ['', 'All groups'] as const,
  ...groups.labels.map((label) => [label, special.value.has(label) ? `${label} •` : label] as const)
])
const one = computed(() => (groups.labels.includes(chosen.value) ? chosen.value : ''))

function takeBack(): void {
  workspace.editFit('Take Groups Back', (old) => withGrouping(old, { omitted: undefined }))
}
</script>

<template>
  <UiSection :title="groups.labels.length === 1 ? 'Replicates' : 'Groups'">
    <template v-if="fit.grouping" #actions>
      <UiMenu label="Change the groups" :icon="Pencil" :items="groupMenu(fit)" />
      <UiButton label="Fit without groups" :icon="X" icon-only @click="workspace.editFit('Ungroup', ungrouped)" />
    </template>
    <p class="summary">{{ summary }}</p>
    <div v-if="fit.grouping?.omitted" class="row">
      <p class="summary muted grow">Left out: {{ listWords(fit.grouping.omitted, 4) }}.</p>
      <UiButton label="Take back" kind="quiet" @click="takeBack" />
    </div>
    <UiSelect
      v-if="groups.labels.length > 1"
      label="Settings for"
      help="A name, a fit range, start values or limits for one group."
      :value="one"
      :options
      @choose="chosen = $event"
    />
    <OneGroup v-if="one" :key="one" :fit :label="one" @renamed="chosen = $event" />
    <p v-else-if="special.size > 0" class="muted small">
      With settings of their own: {{ listWords([...special], 4) }}.
    </p>
  </UiSection>
</template>

<style scoped>
.summary {
  overflow-wrap: anywhere;
}
</style>

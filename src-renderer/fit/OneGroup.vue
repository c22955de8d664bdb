<script setup lang="ts">
import { computed } from 'vue'
import { localName } from '@shared/contract/groups'
import { InputError } from '@shared/input-error'
import { withGrouping, withGroupRenamed } from '@shared/project/group-edits'
import { extentOfGroup } from '@shared/project/group-extents'
import { choicesOf } from '@shared/project/member-choices'
import { withLabelPassedOn } from '@shared/project/live/renamed-group'
import { findColumn, type Fit, variableColumnIds, withFit } from '@shared/project/project'
import { entryOf, keepEntries, withEntry } from '@shared/records'
import { brief, listWords } from '@shared/words'
import { useDocument } from '../state/document'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiRange from '../ui/UiRange.vue'
import UiText from '../ui/UiText.vue'
import ParameterCard from './ParameterCard.vue'

/** What holds for one group alone. */
const { fit, label } = defineProps<{ fit: Fit; label: string }>()
const emit = defineEmits<{ renamed: [label: string] }>()
const document = useDocument()
const workspace = useWorkspace()
const parameters = useParameters()
const data = computed(() => fit.request.datasets[0].data)
const hasRange = computed(() => fit.grouping !== undefined && variableColumnIds(data.value).length === 1)
const range = computed(() => entryOf(fit.grouping?.ranges, label))
const common = computed(
  () => (data.value.type === 'xy' && data.value.range) || extentOfGroup(document.project, fit, label)
)
const members = computed(() => {
  const { project } = document
  const own = choicesOf(project, fit).filter((choice) => choice.label === label)
  return own.map(({ id }) => (findColumn(project, id) ?? project.tables.find((table) => table.id === id))?.name ?? '')
})
const keys = computed(() => parameters.local.map((name) => localName(name, label)))
const isSpecial = computed(() => range.value ?? keys.value.some((key) => entryOf(fit.request.parameters, key)))

function rename(typed: string): void {
  const name = typed.trim()
  if (!name) throw new InputError('A group needs a name.')
  const renamed = withGroupRenamed(fit, label, name)
  document.edit('Rename Group', (project) => withFit(withLabelPassedOn(project, fit, label, name), renamed))
  emit('renamed', name)
}

const withRange = (old: Fit, ends: [number, number] | undefined): Fit =>
  old.grouping ? withGrouping(old, { ranges: withEntry(old.grouping.ranges, label, ends) }) : old

function commitRange(low: number | undefined, high: number | undefined): void {
  const [first, last] = common.value
  const ends: [number, number] = [low ?? first, high ?? last]
  if (!(ends[0] < ends[1])) throw new InputError(`The group is fitted from ${brief(first)} to ${brief(last)}.`)
  workspace.editFit('Fit Range', (old) => withRange(old, (low ?? high) === undefined ? undefined : ends))
}

function reset(): void {
  workspace.editFit('Reset Group', (old) => {
    const others = keepEntries(old.request.parameters, (key) => !keys.value.includes(key))
    return withRange({ ...old, request: { ...old.request, parameters: others } }, undefined)
  })
}
</script>

<template>
  <UiText
    v-if="members.length > 0 && !fit.grouping?.column"
    label="Name"
    help="With the name of another group, the two become replicates."
    :value="label"
    :commit="rename"
  />
  <p v-if="members.length > 1" class="muted small">Its replicates are {{ listWords(members, 6) }}.</p>
  <UiRange
    v-if="hasRange"
    label="Its range"
    :low="range?.[0]"
    :high="range?.[1]"
    :placeholders="common.map((end) => (Number.isFinite(end) ? brief(end, 6) : ''))"
    :commit="commitRange"
  />
  <ParameterCard v-for="name in parameters.local" :key="name" :name :group="label" />
  <div v-if="isSpecial" class="row">
    <span class="grow" />
    <UiButton label="Treat it like the others" kind="quiet" @click="reset" />
  </div>
</template>

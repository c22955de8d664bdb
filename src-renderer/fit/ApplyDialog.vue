<script setup lang="ts">
import { onBeforeUnmount, ref, shallowRef } from 'vue'
import { InputError } from '@shared/input-error'
import { parameterTable } from '@shared/project/apply-to-tables'
import { withFit, withTable } from '@shared/project/project'
import { useDocument } from '../state/document'
import { APPLY_SLOT, fitEach } from '../state/parameter-tables'
import { useTasks } from '../state/tasks'
import { useWorkspace } from '../state/workspace'
import UiCheck from '../ui/UiCheck.vue'
import UiChecklist from '../ui/UiChecklist.vue'
import UiDialog from '../ui/UiDialog.vue'

const [{ project, edit }, workspace] = [useDocument(), useWorkspace()]
const { fit } = workspace
const chosen = shallowRef(project.tables.map(({ id }) => id))
const keepsFits = ref(false)
const done = ref<number>()
onBeforeUnmount(() => useTasks().cancel(APPLY_SLOT))

async function apply(): Promise<void> {
  const tables = project.tables.filter(({ id }) => chosen.value.includes(id))
  if (!fit || tables.length === 0) throw new InputError('Choose at least one table.')
  const sources = tables.map((table) => ({ table, fit }))
  const outcomes = await fitEach(project, sources, (share) => (done.value = share))
  const made = outcomes.flatMap((outcome) => outcome.fit ?? [])
  done.value = undefined
  const table = parameterTable(project, fit, outcomes)
  edit('Apply Fit', (now) => (keepsFits.value ? made : []).reduce(withFit, withTable(now, table)))
  workspace.show('table', table.id)
}
</script>

<template>
  <UiDialog :title="`Apply “${fit?.name}” to tables`" action="Fit all" :confirm="apply">
    <p class="muted">
      Columns are matched by name. You get a table of the parameters, which can itself be plotted and fitted.
    </p>
    <UiChecklist v-model="chosen" label="Tables" :items="project.tables" />
    <UiCheck label="Also add each fit to the project" :checked="keepsFits" @toggle="keepsFits = $event" />
    <template #status><progress v-if="done !== undefined" aria-label="Fitting" :value="done" /></template>
  </UiDialog>
</template>

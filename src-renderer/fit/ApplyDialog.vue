<script setup lang="ts">
import { onBeforeUnmount, ref, shallowRef } from 'vue'
import { InputError } from '@shared/input-error'
import { fitOnTable, parameterTable, type TableOutcome } from '@shared/project/apply-to-tables'
import { type Fit, withFit, withTable } from '@shared/project/project'
import { resolveFit } from '@shared/project/resolve'
import { refusalIn } from '../state/answer'
import { useDocument } from '../state/document'
import { askEngine } from '../state/engine'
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
onBeforeUnmount(() => useTasks().cancel('apply'))

async function apply(): Promise<void> {
  const tables = project.tables.filter(({ id }) => chosen.value.includes(id))
  if (!fit || tables.length === 0) throw new InputError('Choose at least one table.')
  const outcomes: TableOutcome[] = []
  const made: Fit[] = []
  for (const table of tables) {
    done.value = outcomes.length / tables.length
    try {
      const own = fitOnTable(project, fit, table)
      outcomes.push({ table, result: (await askEngine('fit:run', resolveFit(project, own), {}, 'apply')).result })
      made.push(own)
    } catch (error) {
      outcomes.push({ table, refusal: refusalIn(error) })
    }
  }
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

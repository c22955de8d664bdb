<script setup lang="ts">
import { onBeforeUnmount, ref, shallowRef } from 'vue'
import { InputError } from '@shared/input-error'
import { fitOnTable } from '@shared/project/fit-on-table'
import { ofTables } from '@shared/project/live/update'
import type { Fit, Table } from '@shared/project/project'
import { refusalIn } from '../state/answer'
import { useDocument } from '../state/document'
import { NEW_TABLE_SLOT } from '../state/live'
import { addParameterTable } from '../state/parameter-tables'
import { useTasks } from '../state/tasks'
import { useWorkspace } from '../state/workspace'
import UiCheck from '../ui/UiCheck.vue'
import UiChecklist from '../ui/UiChecklist.vue'
import UiDialog from '../ui/UiDialog.vue'

const { project } = useDocument()
const { fit } = useWorkspace()
const isOwnResult = ({ origin }: Table): boolean => origin?.fit === fit?.id
const chosen = shallowRef(project.tables.filter((table) => !isOwnResult(table)).map(({ id }) => id))
const keepsFits = ref(false)
const done = ref<number>()
onBeforeUnmount(() => useTasks().cancel(NEW_TABLE_SLOT))

/** A table that cannot take the fit gets none. Its row says why. */
function fitsOn(applied: Fit, tables: readonly Table[]): Map<Table, Fit> {
  const fits = new Map<Table, Fit>()
  for (const table of tables) {
    try {
      fits.set(table, fitOnTable(project, applied, table))
    } catch (error) {
      refusalIn(error)
    }
  }
  return fits
}

async function apply(): Promise<void> {
  const tables = project.tables.filter(({ id }) => chosen.value.includes(id))
  if (!fit || tables.length === 0) throw new InputError('Choose at least one table.')
  const own = fitsOn(fit, keepsFits.value ? tables : [])
  const onFit = (): number => (done.value = (done.value ?? 0) + 1 / tables.length)
  const extras = { fits: [...own.values()], onFit }
  await addParameterTable(`Parameters of ${fit.name}`, ofTables(fit, tables, own), extras).finally(
    () => (done.value = undefined)
  )
}
</script>

<template>
  <UiDialog :title="`Apply “${fit?.name}” to tables`" action="Fit all" :confirm="apply">
    <p class="muted">
      Columns are matched by name. You get a table of the parameters, which stays up to date and can itself be fitted.
    </p>
    <UiChecklist v-model="chosen" label="Tables" :items="project.tables" />
    <UiCheck label="Also add each fit to the project" :checked="keepsFits" @toggle="keepsFits = $event" />
    <template #status><progress v-if="done !== undefined" aria-label="Fitting" :value="done" /></template>
  </UiDialog>
</template>

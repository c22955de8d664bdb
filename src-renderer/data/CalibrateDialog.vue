<script setup lang="ts">
import { computed, shallowRef } from 'vue'
import { axesOf, objectionTo, withCalibrated } from '@shared/project/live/calibrate'
import { columnsOfFit } from '@shared/project/live/dependencies'
import { guessCalibration, readingsIn } from '@shared/project/live/guess-calibration'
import type { Calibration } from '@shared/project/live/schema'
import { type Fit, type Table, tableOfColumn, withTable } from '@shared/project/project'
import { useDocument } from '../state/document'
import { useLive } from '../state/live'
import { useWorkspace } from '../state/workspace'
import UiDialog from '../ui/UiDialog.vue'
import UiSelect from '../ui/UiSelect.vue'
import CalibrationFields from './CalibrationFields.vue'

const document = useDocument()
const workspace = useWorkspace()
const { project } = document
const fits = project.fits.filter((fit) => !objectionTo(fit))
const isOn = (fit: Fit, table: Table | undefined): boolean =>
  columnsOfFit(project, fit).some((id) => tableOfColumn(project, id) === table)

/** From a table, a fit of other data is meant, and from a fit another table. */
function firstChoice(): Calibration {
  const shown = workspace.view === 'data' ? workspace.table : undefined
  const fit =
    (shown ? fits.filter((other) => !isOn(other, shown)).at(-1) : fits.find(({ id }) => id === workspace.fit?.id)) ??
    fits[0]
  const others = project.tables.filter((table) => !isOn(fit, table))
  const tables = shown ? [shown] : others.length > 0 ? others : project.tables
  return guessCalibration(project, fit, tables.flatMap(readingsIn))
}

const calibration = shallowRef(firstChoice())
const fit = computed(() => fits.find(({ id }) => id === calibration.value.fit) ?? fits[0])
const table = computed(() => tableOfColumn(project, calibration.value.reading) ?? project.tables[0])
const directions = computed(() => {
  const { x, y } = axesOf(project, fit.value)
  return { inverse: `${x?.name} from ${y?.name}`, forward: `${y?.name} from ${x?.name}` }
})
const named = (items: readonly { id: string; name: string }[]): [string, string][] =>
  items.map(({ id, name }) => [id, name])

function change(changed: Partial<Calibration>): void {
  calibration.value = { ...calibration.value, ...changed }
}

function chooseFit(id: string): void {
  const [chosen] = fits.filter((other) => other.id === id)
  change(guessCalibration(project, chosen, readingsIn(table.value)))
}

function chooseTable(id: string): void {
  const columns = project.tables.filter((other) => other.id === id).flatMap(readingsIn)
  change({ ...guessCalibration(project, fit.value, columns), group: calibration.value.group })
}

function add(): void {
  const { id } = table.value
  document.edit('Calibrated Column', (now) => {
    const [old] = now.tables.filter((other) => other.id === id)
    return withTable(now, withCalibrated(now, old, calibration.value))
  })
  workspace.show('table', id)
  void useLive().catchUp()
}
</script>

<template>
  <UiDialog title="Apply a calibration" action="Add the columns" :confirm="add">
    <UiSelect label="Calibration" :value="fit.id" :options="named(fits)" @choose="chooseFit" />
    <UiSelect label="Table" :value="table.id" :options="named(project.tables)" @choose="chooseTable" />
    <UiSelect
      label="Readings"
      :value="calibration.reading"
      :options="named(readingsIn(table))"
      @choose="change({ reading: $event })"
    />
    <UiSelect
      label="Find"
      :value="calibration.isInverse ? 'inverse' : 'forward'"
      :options="directions"
      @choose="change({ isInverse: $event === 'inverse' })"
    />
    <CalibrationFields :table :calibration @change="change" />
    <p class="muted">
      You get values and errors, which hold the uncertainty of the calibration and that of each reading.
    </p>
  </UiDialog>
</template>

<script setup lang="ts">
import { computed, shallowRef, watchEffect } from 'vue'
import { numberText } from '@shared/figure/rounding'
import { inputNames, withComputed } from '@shared/project/computed'
import { withFormula } from '@shared/project/live/references'
import type { Calibration } from '@shared/project/live/schema'
import { type Column, isComputed, type Table } from '@shared/project/project'
import { renameColumn, withColumn } from '@shared/project/table-edits'
import { columnStatistics } from '@shared/project/transforms'
import { grouped } from '@shared/words'
import FormulaField from '../fit/editor/FormulaField.vue'
import { useDocument } from '../state/document'
import { useLive } from '../state/live'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'
import CalibrationFields from './CalibrationFields.vue'
import { freeze } from './plain-values'

const { table, column } = defineProps<{ table: Table; column: Column }>()
const [document, workspace] = [useDocument(), useWorkspace()]
/** A longer column is sorted for its quartiles only when asked, so that moving through the grid stays smooth. */
const MOST_UNASKED = 200_000
const statistics = shallowRef<[string, number][]>()
const calibration = computed(() => column.calibration)
const owners = computed(() =>
  table.columns
    .filter(({ id, errorOf }) => id !== column.id && errorOf === undefined)
    .map(({ id, name }) => [id, `The error of ${name}`] as const)
)

watchEffect(
  () => (statistics.value = column.values.length <= MOST_UNASKED ? columnStatistics(table, column) : undefined)
)

const isDefined = ({ formula, calibration }: Column): boolean => (formula ?? calibration) !== undefined

function change(label: string, changed: Partial<Column>): void {
  const isOwnError = (other: Column): boolean => other.isPropagated === true && other.errorOf === column.id
  workspace.editTable(label, (old) => {
    const edited = { ...(old.columns.find(({ id }) => id === column.id) ?? column), ...changed }
    if (isDefined(edited)) return withComputed(old, edited)
    const columns = old.columns.map((other) => (isOwnError(other) ? { ...other, isPropagated: undefined } : other))
    // Columns computed from this one gain or lose an uncertainty with it.
    return columns
      .filter((other) => isDefined(other) && other.id !== column.id)
      .reduce(withComputed, withColumn({ ...old, columns }, edited))
  })
}

function changeFormula(typed: string): void {
  const { formula, uses } = withFormula(document.project, table, column, typed)
  change('Formula', { formula, uses })
  if (uses) void useLive().catchUp()
}

function recalibrate(calibration: Calibration): void {
  change('Calibration', { calibration })
  void useLive().catchUp()
}

function freezeColumn(): Promise<void> {
  const plain = { formula: undefined, uses: undefined, calibration: undefined, isPropagated: undefined }
  const pair = table.columns.filter(({ id, errorOf }) => id === column.id || errorOf === column.id)
  return freeze(pair, () => change('Plain Values', plain))
}
</script>

<template>
  <aside class="side narrow" aria-label="Column">
    <UiSection title="Column">
      <UiText
        label="Name"
        :value="column.name"
        :commit="(name) => document.edit('Rename Column', (project) => renameColumn(project, table, column, name))"
      />
      <UiText
        label="Unit"
        help="A label only: the numbers are not converted."
        :value="column.unit"
        :commit="(unit) => change('Unit', { unit: unit.trim() })"
      />
      <UiSelect
        v-if="!column.isPropagated"
        label="It holds"
        :value="column.errorOf ?? ''"
        :options="[['', 'Values'], ...owners]"
        @choose="change('Pair Column', { errorOf: $event || undefined })"
      />
      <p v-else class="muted">
        Propagated to first order from the uncertainties of the columns that enter, taken as independent, and from the
        covariance of each fit that does.
      </p>
      <FormulaField
        v-if="column.formula !== undefined"
        :key="column.id"
        label="Formula"
        :names="inputNames(table.columns.filter((other) => other !== column))"
        :value="column.formula"
        :commit="changeFormula"
      />
      <template v-if="calibration">
        <p class="muted">
          Read from the calibration “{{ table.borrowed?.find(({ fit }) => fit === calibration?.fit)?.name }}”.
        </p>
        <CalibrationFields :table :calibration @change="recalibrate({ ...calibration, ...$event })" />
      </template>
      <UiButton v-if="isComputed(column)" label="Turn into plain values" @click="freezeColumn" />
    </UiSection>
    <UiSection title="Statistics">
      <dl v-if="statistics" class="stack">
        <div v-for="([label, value], n) in statistics" :key="label" class="row">
          <dt class="muted grow">{{ label }}</dt>
          <dd class="numeric">{{ n === 0 ? grouped(value) : numberText(value, 6) }}</dd>
        </div>
      </dl>
      <UiButton v-else label="Compute" @click="statistics = columnStatistics(table, column)" />
    </UiSection>
  </aside>
</template>

<style scoped>
.narrow {
  --label: 56px;
  width: 250px;
}
</style>

<script setup lang="ts">
import { computed } from 'vue'
import { fitWithId } from '@shared/project/live/fit-rows'
import { resultNames } from '@shared/project/live/references'
import type { Calibration } from '@shared/project/live/schema'
import { hasNumbers, isComputed, type Table } from '@shared/project/project'
import { useDocument } from '../state/document'
import UiCheck from '../ui/UiCheck.vue'
import UiSelect from '../ui/UiSelect.vue'

/** The choices of a calibrated column that can be changed later. */
const { table, calibration } = defineProps<{ table: Table; calibration: Calibration }>()
const emit = defineEmits<{ change: [change: Partial<Calibration>] }>()
const document = useDocument()
const groups = computed(() => {
  const fit = fitWithId(document.project, calibration.fit)
  const names = fit && resultNames(document.project, fit)
  const labels = names?.local.length ? names.labels : []
  const isLeft = fit && calibration.group !== undefined && !labels.includes(calibration.group) && labels.length === 0
  return isLeft ? [['', 'The one curve'] as const] : labels.map((label) => [label, label] as const)
})
const hasErrors = computed(() =>
  table.columns.some((column) => column.errorOf === calibration.reading && (isComputed(column) || hasNumbers(column)))
)
</script>

<template>
  <UiSelect
    v-if="groups.length > 0"
    label="Group"
    :value="calibration.group"
    :options="groups"
    @choose="emit('change', { group: $event || undefined })"
  />
  <UiCheck
    v-if="!hasErrors"
    label="Add the calibration’s scatter"
    help="The readings have no uncertainty of their own. Without this, they are taken as exact."
    :checked="!calibration.isExact"
    @toggle="emit('change', { isExact: !$event || undefined })"
  />
  <UiCheck
    label="Extrapolate beyond its range"
    :checked="!!calibration.extrapolates"
    @toggle="emit('change', { extrapolates: $event || undefined })"
  />
</template>

<script setup lang="ts">
import { computed, defineAsyncComponent, shallowRef } from 'vue'
import { COMPLEX_FORMS } from '@shared/contract/view'
import { optionsOf } from '@shared/figure/setting'
import { fullStyle, PLOT_KINDS, PLOT_SETTINGS } from '@shared/figure/style'
import {
  findColumn,
  type Fit,
  mainColumnId,
  tableOf,
  variableColumnIds,
  withDataset,
  withFit,
  withTable
} from '@shared/project/project'
import { withExcluded } from '@shared/project/table-edits'
import FigureCanvas from '../figure/FigureCanvas.vue'
import FigureTools from '../figure/FigureTools.vue'
import type { Tool } from '../figure/gestures'
import { isLogIn, withAxis, withComplexForm } from '../figure/style-edits'
import { hasUnobservedStates } from '../state/answer'
import { useDocument } from '../state/document'
import { useFits } from '../state/fits'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiSelect from '../ui/UiSelect.vue'
import { hasWebGl } from '../figure/web-gl'
import { dragRange } from './fit-range'

const SurfaceGl = defineAsyncComponent(() => import('../figure/SurfaceGl.vue'))

const { fit } = defineProps<{ fit: Fit }>()
const [document, workspace, fits] = [useDocument(), useWorkspace(), useFits()]
const chosenTool = shallowRef<Tool>('range')
const style = computed(() => fullStyle(fit.style))
const showsData = computed(() => style.value.plot === 'fit' || style.value.plot === 'data')
const view = computed(() => fits.answer?.views[0])
const surface = computed(() => (showsData.value && fit.request.datasets.length === 1 ? view.value?.surface : undefined))
const hasPanels = computed(() => showsData.value && (!surface.value || style.value.surface === 'points'))
const complexForm = computed(() => fits.answer?.views.find(({ complex }) => complex)?.complex?.form)
const COMPLEX_OPTIONS = COMPLEX_FORMS.map((form) => [form, optionsOf(PLOT_SETTINGS.complex)[form]] as const)
const isNyquist = computed(() => complexForm.value === 'nyquist')
const takesRange = computed(
  () => showsData.value && view.value?.kind !== 'several' && view.value?.kind !== 'indexed' && !isNyquist.value
)
const tool = computed({
  get: () => (chosenTool.value === 'range' && !takesRange.value ? 'zoom' : chosenTool.value),
  set: (value) => (chosenTool.value = value)
})
const surfaceLabels = computed(() => {
  const { data } = fit.request.datasets[0]
  return [...variableColumnIds(data), mainColumnId(data)]
    .map((id) => findColumn(document.project, id))
    .map((column) => (column?.unit ? `${column.name} (${column.unit})` : (column?.name ?? '')))
})
const hasUnobserved = computed(() => fits.answer !== undefined && hasUnobservedStates(fits.answer))
const takesClicks = computed(
  () => showsData.value && fit.request.datasets.some(({ data }) => data.type === 'xy' || data.type === 'indexed')
)

const isLog = (axis: 'x' | 'y'): boolean =>
  fit.style.axes?.[axis]?.log ?? (complexForm.value !== undefined && isLogIn(fits.drawn.scene, axis))

function toggleLog(axis: 'x' | 'y'): void {
  // A Bode plot is logarithmic unasked, so there "off" has to be said.
  const off = complexForm.value ? false : undefined
  workspace.setStyle('Log Axis', withAxis(fit.style, axis, { log: !isLog(axis) || off }))
}

function togglePoint(index: number, row: number): void {
  const { data, exclude = [] } = fit.request.datasets[index]
  const table = tableOf(document.project, data)
  if (!table || (data.type !== 'xy' && data.type !== 'indexed')) return
  const isOut = exclude.includes(row) || table.excluded.includes(row)
  const changed = withDataset(fit, index, {
    exclude: isOut ? exclude.filter((other) => other !== row) : [...exclude, row]
  })
  document.edit(isOut ? 'Include Point' : 'Exclude Point', (project) =>
    withFit(table.excluded.includes(row) ? withTable(project, withExcluded(table, [row], false)) : project, changed)
  )
}
</script>

<template>
  <div class="toolbar inline">
    <FigureTools v-model="tool" :look="fit.style" :with-range="takesRange" @restyle="workspace.setStyle" />
    <span class="divider" />
    <UiSelect
      label="Plot"
      bare
      :value="style.plot"
      :options="PLOT_KINDS"
      @choose="workspace.setStyle('Plot', { ...fit.style, plot: $event })"
    />
    <UiSelect
      v-if="surface"
      label="Two variables"
      bare
      :value="style.surface"
      :options="optionsOf(PLOT_SETTINGS.surface)"
      @choose="workspace.setStyle('Plot', { ...fit.style, surface: $event })"
    />
    <UiSelect
      v-if="showsData && complexForm"
      label="Complex plot"
      bare
      :value="complexForm"
      :options="COMPLEX_OPTIONS"
      @choose="workspace.setStyle('Plot', withComplexForm(fit.style, $event))"
    />
    <template v-if="hasPanels">
      <UiSelect
        v-if="style.plot === 'fit'"
        label="Lower panel"
        bare
        :value="style.lower"
        :options="{ ...optionsOf(PLOT_SETTINGS.lower), none: 'No lower panel' }"
        @choose="workspace.setStyle('Lower Panel', { ...fit.style, lower: $event })"
      />
      <span class="divider" />
      <UiButton
        v-for="axis in ['x', 'y'] as const"
        :key="axis"
        :label="`log ${axis}`"
        kind="quiet"
        :pressed="isLog(axis)"
        @click="toggleLog(axis)"
      />
    </template>
    <UiButton
      v-if="style.plot === 'fit' && hasUnobserved"
      label="All states"
      kind="quiet"
      :title="PLOT_SETTINGS.states.help"
      :pressed="style.states"
      @click="workspace.setStyle('Unobserved States', { ...fit.style, states: !style.states || undefined })"
    />
    <UiButton
      v-if="style.plot === 'fit'"
      label="Result box"
      kind="quiet"
      :pressed="style.resultBox"
      @click="workspace.setStyle('Result Box', { ...fit.style, resultBox: !style.resultBox })"
    />
  </div>
  <SurfaceGl
    v-if="surface && view && style.surface === '3d' && hasWebGl()"
    :surface
    :heights="view.points.y"
    :labels="surfaceLabels"
    :look="fit.style"
    :class="{ stale: fits.isStale }"
    @restyle="workspace.setStyle"
  />
  <FigureCanvas
    v-else-if="fits.drawn.scene"
    :scene="fits.drawn.scene"
    :look="fit.style"
    :tool
    :name="fit.name"
    :stale="fits.isStale"
    :point-hint="takesClicks ? 'Click to exclude or include it.' : undefined"
    @restyle="workspace.setStyle"
    @range="dragRange"
    @point="togglePoint"
  />
  <div v-else class="empty blank">
    <p v-if="fits.drawn.refusal !== fits.answer?.refusal">{{ fits.drawn.refusal }}</p>
  </div>
</template>

<style scoped>
.blank {
  background: var(--canvas);
}
</style>

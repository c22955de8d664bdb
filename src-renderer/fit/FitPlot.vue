<script setup lang="ts">
import { computed, defineAsyncComponent, shallowRef } from 'vue'
import { COMPLEX_FORMS } from '@shared/contract/view'
import { optionsOf } from '@shared/figure/setting'
import { fullStyle, PLOT_KINDS, PLOT_SETTINGS } from '@shared/figure/style'
import { togglePoint } from '@shared/project/groups'
import { findColumn, type Fit, mainColumnId, variableColumnIds } from '@shared/project/project'
import { keepEntries, withEntry } from '@shared/records'
import FigureCanvas from '../figure/FigureCanvas.vue'
import FigureTools from '../figure/FigureTools.vue'
import type { Tool } from '../figure/gestures'
import { rowNamer } from '../figure/point-words'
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
const usual = computed(() => (showsData.value ? fits.drawn.scene?.usual : undefined))
/** The bar has room for one more menu. A few groups seldom need another form, and the inspector has it. */
const groupSettings = computed(() => {
  const isPlain = usual.value?.groups === 'legend' && usual.value.replicates && style.value.groups === 'auto'
  return (['groups', 'replicates'] as const).filter((key) => usual.value?.[key] && !(key === 'groups' && isPlain))
})
const isFlat = computed(() => (view.value?.groups?.length ?? 0) > 1)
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

/** A range that is dragged in one of the small multiples is that group's own. */
function setRange(range: [number, number], label?: string): void {
  const { grouping, request } = fit
  if (label === undefined || !grouping || request.datasets.some(({ data }) => data.type !== 'xy'))
    return dragRange(range)
  const ranges = withEntry(grouping.ranges, label, range)
  workspace.editFit('Fit Range', (own) => ({ ...own, grouping: { ...grouping, ranges } }))
}

function toggle(index: number, row: number): void {
  const { type } = fit.request.datasets[index].data
  const toggled = type === 'xy' || type === 'indexed' ? togglePoint(document.project, fit, index, row) : undefined
  if (toggled) document.edit(toggled.wasExcluded ? 'Include Point' : 'Exclude Point', () => toggled.project)
}
</script>

<template>
  <div class="toolbar inline">
    <FigureTools v-model="tool" :look="fit.style" :with-range="takesRange" @restyle="workspace.setStyle" />
    <span class="divider" />
    <UiSelect
      class="yields kind"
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
      :value="isFlat && style.surface === '3d' ? 'map' : style.surface"
      :options="keepEntries(optionsOf(PLOT_SETTINGS.surface), (form) => !isFlat || form !== '3d')"
      @choose="workspace.setStyle('Plot', { ...fit.style, surface: $event })"
    />
    <UiSelect
      v-for="key in groupSettings"
      :key
      :label="`${PLOT_SETTINGS[key].label} shown as`"
      bare
      :value="usual?.[key] ?? ''"
      :options="keepEntries(optionsOf<string>(PLOT_SETTINGS[key]), (form) => form !== 'auto')"
      @choose="workspace.setStyle(PLOT_SETTINGS[key].label, { ...fit.style, [key]: $event })"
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
        class="yields"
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
    v-if="surface && view && !isFlat && style.surface === '3d' && hasWebGl()"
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
    :name-row="rowNamer(fits.shown?.answers ?? [])"
    :point-hint="takesClicks ? 'Click to exclude or include it.' : undefined"
    @restyle="workspace.setStyle"
    @range="setRange"
    @point="toggle"
  />
  <div v-else class="empty blank">
    <p v-if="fits.drawn.refusal !== fits.answer?.refusal">{{ fits.drawn.refusal }}</p>
  </div>
</template>

<style scoped>
.toolbar .field {
  grid-template-columns: minmax(0, 1fr);
}
.toolbar .divider {
  margin: 0;
}
/* These menus are as wide as a choice that is seldom on show. They give that up before the bar wraps. */
.toolbar .yields {
  flex: 1 0 94px;
  min-width: 0;
  max-width: max-content;
}
.toolbar .kind {
  flex-basis: 108px;
}
.blank {
  background: var(--canvas);
}
</style>

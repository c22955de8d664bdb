<script setup lang="ts">
import { Copy, FileDown } from '@lucide/vue'
import { computed, shallowRef } from 'vue'
import { POINTS_PER_MM } from '@shared/figure/drawing'
import type { Target } from '@shared/figure/scene'
import { withFigure } from '@shared/project/project'
import { hasUnobservedStates } from '../state/answer'
import { useDocument } from '../state/document'
import { copyFigure } from '../state/exports'
import { useFits } from '../state/fits'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiChecklist from '../ui/UiChecklist.vue'
import UiSection from '../ui/UiSection.vue'
import FigureCanvas from './FigureCanvas.vue'
import FigureTools from './FigureTools.vue'
import type { Tool } from './gestures'
import { rowNamer } from './point-words'
import StyleInspector from './StyleInspector.vue'

const [document, workspace, fits] = [useDocument(), useWorkspace(), useFits()]
const tool = shallowRef<Tool>('zoom')
const selected = shallowRef<Target>()
const scene = computed(() => fits.drawn.scene)
const answers = computed(() => fits.shown?.answers ?? [])
const datasets = computed(() =>
  answers.value.flatMap(({ fit }) => fit.request.datasets.map(({ name }) => name ?? fit.name))
)
const isSeparate = computed(() => workspace.figure?.id !== workspace.fit?.id && !workspace.figure?.pairs)

const plotSettings = computed(() => {
  const { plot = 'fit', surface, bandMethod } = workspace.figure?.style ?? {}
  if (workspace.figure?.pairs) return ['legend']
  if (plot !== 'fit' && plot !== 'data') return ['plot', 'columns', 'legend']
  const isSurface = datasets.value.length === 1 && answers.value[0]?.views[0]?.surface
  const isDivided = (answers.value[0]?.views[0]?.groups?.length ?? 0) > 1
  if (isSurface && surface !== 'points' && isDivided) return ['plot', 'surface', 'columns', 'resultBox']
  if (isSurface && surface !== 'points')
    return ['plot', 'surface', ...(surface === 'map' ? [] : ['azimuth', 'elevation']), 'resultBox']
  const views = answers.value.flatMap((answer) => answer.views)
  return [
    'plot',
    ...(views.some(({ complex }) => complex) ? ['complex', 'negated'] : []),
    ...(views.some(({ plane }) => plane) ? ['equalScales'] : []),
    ...(isSurface ? ['surface'] : []),
    ...(datasets.value.length > 1 ? ['layout'] : []),
    ...(datasets.value.length > 1 || scene.value?.usual?.groups === 'multiples' ? ['columns'] : []),
    ...(['groups', 'replicates', 'zeroPlace'] as const).filter((key) => scene.value?.usual?.[key]),
    'lower',
    ...(views.length > 0 && views.every(({ plane }) => plane) ? [] : ['curve']),
    'bandSigma',
    'bandMethod',
    ...(bandMethod === 'resample' ? ['bandDraws'] : []),
    'bandStyle',
    ...(answers.value.some(hasUnobservedStates) ? ['states'] : []),
    'legend',
    'resultBox'
  ]
})

function chooseFits(ids: string[]): void {
  const { figure } = workspace
  if (figure) document.edit('Choose Fits', (project) => withFigure(project, { ...figure, fits: ids }))
}
</script>

<template>
  <div v-if="workspace.figure" class="view">
    <main class="stage">
      <div class="toolbar">
        <FigureTools v-model="tool" :look="workspace.figure.style" @restyle="workspace.setStyle" />
        <span class="divider" />
        <span class="muted grow clipped">
          <template v-if="scene"
            >{{ +(scene.width / POINTS_PER_MM).toFixed(1) }} × {{ +(scene.height / POINTS_PER_MM).toFixed(1) }} mm.
          </template>
          Click a part of the figure to change it.
        </span>
        <UiButton label="Copy" :icon="Copy" kind="quiet" @click="copyFigure" />
        <UiButton label="Export as…" :icon="FileDown" kind="quiet" @click="workspace.dialog = 'export'" />
      </div>
      <FigureCanvas
        v-if="scene"
        :scene
        :look="workspace.figure.style"
        :tool
        :name="workspace.figure.name"
        :name-row="rowNamer(answers)"
        :stale="fits.isStale"
        @restyle="workspace.setStyle"
        @select="selected = $event"
      />
      <div v-else class="empty">
        <p>{{ fits.drawn.refusal }}</p>
      </div>
    </main>
    <aside class="side" aria-label="Figure settings">
      <StyleInspector
        :scene
        :look="workspace.figure.style"
        :selected
        :plot-settings
        :datasets
        @restyle="workspace.setStyle"
      >
        <UiSection v-if="isSeparate" title="Fits in this figure">
          <UiChecklist
            label="Fits"
            :items="document.project.fits"
            :model-value="workspace.figure.fits"
            @update:model-value="chooseFits"
          />
        </UiSection>
      </StyleInspector>
    </aside>
  </div>
  <main v-else class="empty"><p>Each fit has a figure. Make a fit first, and style its figure here.</p></main>
</template>

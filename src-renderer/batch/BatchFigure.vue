<script setup lang="ts">
import { Ellipsis } from '@lucide/vue'
import { computed, onBeforeUnmount, watchEffect } from 'vue'
import type { Chart } from '@shared/figure/chart'
import type { Scene } from '@shared/figure/scene'
import type { FullStyle } from '@shared/figure/style'
import FigureCanvas from '../figure/FigureCanvas.vue'
import { typography } from '../figure/fonts'
import { isZoomed, unzoomed, withAxis } from '../figure/style-edits'
import { refusalIn } from '../state/answer'
import { copyFigure, exportFigure, guestFigure } from '../state/exports'
import { useWorkspace } from '../state/workspace'
import type { MenuItem } from '../ui/menu-item'
import UiMenu from '../ui/UiMenu.vue'
import { useBatchForm } from './form'
import { type PlotName, useBatchResults } from './results'

/** One plot of the Batch view. The last one that was touched is the one that is styled and exported. */
const { plot, name, chartOf } = defineProps<{
  plot: PlotName
  name: string
  chartOf?: (style: FullStyle) => Chart
  pointHint?: string
}>()
defineEmits<{ row: [index: number] }>()
const results = useBatchResults()
const style = computed({ get: () => results.styles[plot], set: (value) => (results.styles[plot] = value) })
const drawn = computed((): { scene?: Scene; refusal?: string } => {
  try {
    return { scene: chartOf && typography.value?.chartScene(style.value, chartOf) }
  } catch (error) {
    return { refusal: refusalIn(error) }
  }
})
const actions = computed((): MenuItem[] => [
  ...(['x', 'y', ...(plot === 'cloud' && drawn.value.scene?.axes.z ? (['z'] as const) : [])] as const).map((axis) => {
    const isLog =
      axis === 'z' ? drawn.value.scene?.axes.z?.startsWith('$\\log') : drawn.value.scene?.areas[0]?.[axis].log
    return {
      label: `${isLog ? 'Linear' : 'Logarithmic'} ${axis === 'z' ? 'colours' : `${axis} axis`}`,
      run: () => (style.value = withAxis(style.value, axis, { log: !isLog }))
    }
  }),
  { label: 'Show everything', disabled: !isZoomed(style.value), run: () => (style.value = unzoomed(style.value)) },
  { label: 'Style', run: () => (useBatchForm().panel = 'style') },
  'separator',
  { label: 'Export PDF…', run: () => exportFigure('pdf') },
  { label: 'Export as…', run: () => (useWorkspace().dialog = 'export') },
  { label: 'Copy', run: copyFigure }
])

watchEffect(() => {
  const { scene } = drawn.value
  results.scenes[plot] = scene
  if (results.active === plot) guestFigure.value = scene && { name, scene }
})
onBeforeUnmount(() => results.active === plot && ((guestFigure.value = undefined), (results.active = 'cloud')))
</script>

<template>
  <section
    class="stage"
    :class="{ active: results.active === plot }"
    :aria-label="name"
    @pointerdown="results.active = plot"
    @focusin="results.active = plot"
  >
    <div class="toolbar">
      <slot />
      <UiMenu :label="`Options of ${name}`" :icon="Ellipsis" :items="actions" />
    </div>
    <FigureCanvas
      v-if="drawn.scene"
      :scene="drawn.scene"
      :look="style"
      tool="zoom"
      :name
      :point-hint
      @restyle="(_, changed) => (style = changed)"
      @point="(_, row) => $emit('row', row)"
    >
      <p v-if="drawn.scene.hints.length" class="hint muted small clipped" :title="drawn.scene.hints.join('\n')">
        {{ drawn.scene.hints[0] }}
      </p>
    </FigureCanvas>
    <div v-else class="empty">
      <p>{{ drawn.refusal }}</p>
    </div>
    <slot name="below" />
  </section>
</template>

<style scoped>
.toolbar {
  flex-wrap: nowrap;
}
/* Two rows, rather than choices that are cut off. */
@media (width < 1150px) {
  .toolbar {
    flex-wrap: wrap;
  }
  .toolbar > :deep(.field) {
    flex: 1 1 110px;
  }
}
.active .toolbar {
  border-bottom-color: var(--accent);
}
.hint {
  position: absolute;
  inset: auto 8px 0;
  background: var(--canvas);
  text-align: center;
}
</style>

<script setup lang="ts">
import { type ECharts, init } from 'echarts/core'
import { onBeforeUnmount, useTemplateRef, watchPostEffect } from 'vue'
import type { Drawing } from '@shared/figure/drawing'
import { optionOf } from '@shared/figure/echarts-option'

/** `scale` is in pixels for a point. */
const { drawing, scale } = defineProps<{ drawing: Drawing; scale: number }>()
const host = useTemplateRef('host')
let chart: ECharts | undefined

watchPostEffect(() => {
  const size = { width: Math.ceil(drawing.width * scale), height: Math.ceil(drawing.height * scale) }
  chart ??= init(host.value, undefined, { renderer: 'svg', ...size })
  if (chart.getWidth() !== size.width || chart.getHeight() !== size.height) chart.resize(size)
  chart.setOption(optionOf(drawing, scale), { notMerge: true })
})
onBeforeUnmount(() => chart?.dispose())
</script>

<template>
  <div ref="host" class="drawing" aria-hidden="true" />
</template>

<style scoped>
.drawing {
  pointer-events: none;
}
/* A mark's y is its baseline, as in the export. */
.drawing :deep(text) {
  dominant-baseline: alphabetic;
  text-rendering: geometricPrecision;
}
</style>

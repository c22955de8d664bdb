<script setup lang="ts">
import { Scatter3DChart, SurfaceChart } from 'echarts-gl/charts'
import { Grid3DComponent } from 'echarts-gl/components'
import { VisualMapComponent } from 'echarts/components'
import { type ECharts, init, use } from 'echarts/core'
import { CanvasRenderer } from 'echarts/renderers'
import { onBeforeUnmount, useTemplateRef, watch } from 'vue'
import { linspace } from '@shared/numeric/arrays'
import type { Point } from '@shared/figure/drawing'
import { shareOf } from '@shared/figure/layout/scale'
import { INK, PAPER, sequentialColor, tint } from '@shared/figure/palette'
import type { Surface } from '@shared/figure/plots/contour-map'
import { BOX_HEIGHT, surfaceAxes } from '@shared/figure/plots/surface-axes'
import { numberText } from '@shared/figure/rounding'
import { type FigureStyle, fullStyle } from '@shared/figure/style'
import { useElementSize } from '../ui/element-size'
import { turnedBy } from './style-edits'

use([CanvasRenderer, VisualMapComponent, Grid3DComponent, SurfaceChart, Scatter3DChart])

/** The surface in WebGL, which turns smoothly. Its viewpoint is the style's, and so that of the exported figure. */
const { surface, heights, labels, look } = defineProps<{
  surface: Surface
  heights: Float64Array
  labels: string[]
  look: FigureStyle
}>()
const emit = defineEmits<{ restyle: [label: string, style: FigureStyle] }>()
/** In this lowest share of the value axis, a number would touch those of the floor. */
const FOOT = 0.06
const host = useTemplateRef('host')
const size = useElementSize(host)
let chart: ECharts | undefined
let drag: { from: Point; turned?: FigureStyle } | undefined

function optionOf(): Parameters<ECharts['setOption']>[0] {
  const style = fullStyle(look)
  const { u, v, gridU, gridV, grid = [] } = surface
  const ranges = surfaceAxes(style, labels, heights, surface).map(({ range }) => range)
  const [xAxis3D, yAxis3D, zAxis3D] = ranges.map(({ min, max, log }, d) => ({
    type: log ? 'log' : 'value',
    name: labels[d],
    min,
    max,
    nameGap: 26,
    // With no line height, a label is cut to the width of a Chinese character, which is small where no font has one.
    nameTextStyle: { color: INK, fontSize: 14, lineHeight: 20, fontFamily: 'Inter Variable' },
    // The ends of the range are not round numbers.
    axisLabel: {
      color: INK,
      fontSize: 12,
      lineHeight: 16,
      fontFamily: 'Inter Variable',
      formatter: (value: number) => {
        const isAtEnd = Math.min(value - min, max - value) < 1e-6 * (max - min)
        const isAtFoot = d === 2 && shareOf({ min, max, log }, value) < FOOT
        return isAtEnd || isAtFoot ? '' : numberText(value, 6)
      }
    }
  }))
  const mesh = Array.from(grid, (z, n) => [gridU[n % gridU.length], gridV[Math.floor(n / gridU.length)], z])
  return {
    animation: false,
    xAxis3D,
    yAxis3D,
    zAxis3D,
    visualMap: {
      show: false,
      seriesIndex: 1,
      dimension: 2,
      min: ranges[2].min,
      max: ranges[2].max,
      inRange: { color: Array.from(linspace(0, 1, 12), (share) => tint(sequentialColor(share), 0.82)) }
    },
    grid3D: {
      boxHeight: 100 * BOX_HEIGHT,
      environment: PAPER,
      axisPointer: { show: false },
      axisLine: { lineStyle: { color: INK, width: 1 } },
      viewControl: {
        projection: 'orthographic',
        orthographicSize: 165,
        alpha: style.elevation,
        beta: style.azimuth,
        minAlpha: 5,
        maxAlpha: 85,
        // Its own drag turns further the longer a frame takes.
        rotateSensitivity: 0,
        zoomSensitivity: 0,
        panSensitivity: 0,
        animation: false
      }
    },
    series: [
      {
        type: 'scatter3D',
        silent: true,
        symbolSize: u.length > 300 ? 4 : 7,
        itemStyle: { color: INK, opacity: 1, borderColor: PAPER, borderWidth: 0.5 },
        data: Array.from(u, (x, i) => [x, v[i], heights[i]])
      },
      ...(mesh.length > 0 && style.plot === 'fit'
        ? [
            {
              type: 'surface',
              silent: true,
              shading: 'color',
              dataShape: [gridV.length, gridU.length],
              wireframe: { lineStyle: { color: PAPER, opacity: 0.25, width: 0.5 } },
              data: mesh
            }
          ]
        : [])
    ]
  }
}

watch([size, () => surface, () => look], () => {
  if (!host.value || size.value.width === 0) return
  chart ??= init(host.value, undefined, { renderer: 'canvas' })
  chart.resize()
  chart.setOption(optionOf(), { notMerge: true })
})
onBeforeUnmount(() => chart?.dispose())

function startTurn(event: PointerEvent): void {
  if (event.button !== 0) return
  drag = { from: [event.clientX, event.clientY] }
  host.value?.setPointerCapture(event.pointerId)
}

function turn(event: PointerEvent): void {
  if (!drag) return
  drag.turned = turnedBy(look, drag.from, [event.clientX, event.clientY])
  const viewControl = { alpha: drag.turned.elevation, beta: drag.turned.azimuth }
  chart?.setOption({ grid3D: { viewControl } }, { lazyUpdate: true })
}

function keepViewpoint(): void {
  if (drag?.turned) emit('restyle', 'Rotate', drag.turned)
  drag = undefined
}
</script>

<template>
  <div class="frame">
    <div
      ref="host"
      class="gl"
      role="img"
      aria-label="Fitted surface; drag to turn it"
      @pointerdown="startTurn"
      @pointermove="turn"
      @pointerup="keepViewpoint"
      @pointercancel="keepViewpoint"
    />
  </div>
</template>

<style scoped>
.frame {
  position: relative;
  flex: 1;
  background: var(--canvas);
}
.gl {
  position: absolute;
  inset: 10px;
  overflow: hidden;
  border-radius: 3px;
  background: #ffffff;
  box-shadow: var(--shadow);
}
</style>

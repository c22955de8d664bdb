<script setup lang="ts">
import { computed, defineAsyncComponent, shallowRef, useTemplateRef, watch } from 'vue'
import type { Box, Point } from '@shared/figure/drawing'
import { valueAt } from '@shared/figure/layout/scale'
import { numberText } from '@shared/figure/rounding'
import type { Scene, Target } from '@shared/figure/scene'
import type { FigureStyle } from '@shared/figure/style'
import { useElementSize } from '../ui/element-size'
import { type Gesture, gestureAt, type Tool } from './gestures'
import { pointWords, type RowNamer } from './point-words'
import { areaAt, pointAt, targetAt } from './pointer'
import { zoomedTo } from './style-edits'

const DrawingView = defineAsyncComponent(() => import('./DrawingView.vue'))

const { scene, look, tool, pointHint, nameRow } = defineProps<{
  scene: Scene
  look: FigureStyle
  tool: Tool
  name: string
  stale?: boolean
  pointHint?: string
  nameRow?: RowNamer
}>()
const emit = defineEmits<{
  restyle: [label: string, style: FigureStyle, merge?: string]
  range: [range: [number, number], group?: string]
  point: [dataset: number, row: number]
  select: [target: Target]
}>()

/** In pixels. */
const [MARGIN, REACH, LEAST_DRAG] = [20, 8, 5]
const MOST_SCALE = 3.2
const room = useElementSize(useTemplateRef('room'))
const sheet = useTemplateRef('sheet')
const scale = computed(() =>
  Math.min(MOST_SCALE, (room.value.width - 2 * MARGIN) / scene.width, (room.value.height - 2 * MARGIN) / scene.height)
)
const hover = shallowRef<{ at: Point; text: string; isPoint: boolean }>()
// The point may have moved from under its ring.
watch(
  () => scene,
  () => (hover.value = undefined)
)
const band = shallowRef<Box>()
let drag: { from: Point; gesture?: Gesture; hasMoved: boolean; key: string } | undefined

const inPixels = (box: Partial<Box>): Record<string, string> =>
  Object.fromEntries(Object.entries(box).map(([side, points]) => [side, `${points * scale.value}px`]))

function placeOf({ clientX, clientY }: MouseEvent): Point {
  const { left = 0, top = 0 } = sheet.value?.getBoundingClientRect() ?? {}
  return [(clientX - left) / scale.value, (clientY - top) / scale.value]
}

function describe(at: Point): typeof hover.value {
  const hit = pointAt(scene, at, REACH / scale.value)
  if (hit) {
    const { layer, index } = hit
    const hint = layer.counts ? 'Show the single values to exclude one.' : layer.source && pointHint
    const words = pointWords(layer, index, nameRow)
    return { at: hit.at, isPoint: true, text: hint && pointHint ? `${words}\n${hint}` : words }
  }
  const area = areaAt(scene, at)
  if (!area) return undefined
  const values = `${numberText(valueAt(area.x, at[0]), 5)},  ${numberText(valueAt(area.y, at[1]), 4)}`
  return { at, isPoint: false, text: area.group === undefined ? values : `${area.group}:  ${values}` }
}

function press(event: PointerEvent): void {
  if (event.button === 2) return
  const from = placeOf(event)
  drag = {
    from,
    hasMoved: false,
    key: `drag ${event.timeStamp}`,
    gesture: gestureAt(scene, look, from, event.button === 1 || event.shiftKey ? 'pan' : tool)
  }
  sheet.value?.setPointerCapture(event.pointerId)
}

function move(event: PointerEvent): void {
  const to = placeOf(event)
  hover.value = drag ? undefined : describe(to)
  if (!drag) return
  drag.hasMoved ||= Math.hypot(to[0] - drag.from[0], to[1] - drag.from[1]) * scale.value > LEAST_DRAG
  if (!drag.hasMoved) return
  band.value = drag.gesture?.band?.(to)
  if (drag.gesture?.during) emit('restyle', drag.gesture.label, drag.gesture.during(to), drag.key)
}

function release(event: PointerEvent): void {
  const [ended, to] = [drag, placeOf(event)]
  drag = band.value = undefined
  if (!ended) return
  if (ended.hasMoved) {
    const { style, range } = ended.gesture?.finish?.(to) ?? {}
    if (style) emit('restyle', 'Zoom', style)
    if (range && range[0] < range[1]) emit('range', range, areaAt(scene, ended.from)?.group)
    return
  }
  const hit = pointAt(scene, to, REACH / scale.value)
  if (hit?.layer.source) emit('point', hit.layer.source.dataset, hit.layer.source.rows[hit.index])
  emit('select', targetAt(scene, to, REACH / scale.value))
}

function wheel(event: WheelEvent): void {
  const [x, y] = placeOf(event)
  const area = areaAt(scene, [x, y])
  if (!area?.xName || (tool === 'range' && !event.ctrlKey)) return
  const factor = Math.exp(Math.max(-0.4, Math.min(0.4, event.deltaY / 500)))
  const corner = (u: number, v: number): Point => [x + factor * (u - x), y + factor * (v - y)]
  emit('restyle', 'Zoom', zoomedTo(look, area, corner(area.x.from, area.y.from), corner(area.x.to, area.y.to)), 'wheel')
}
</script>

<template>
  <div ref="room" class="room">
    <div v-if="scale > 0" class="paper" :class="{ stale }">
      <div
        ref="sheet"
        class="sheet"
        :class="hover?.isPoint && pointHint ? 'over-point' : tool"
        role="img"
        :aria-label="`Figure: ${name}`"
        :style="inPixels({ width: scene.width, height: scene.height })"
        @pointerdown="press"
        @pointermove="move"
        @pointerup="release"
        @pointerleave="hover = undefined"
        @wheel.prevent="wheel"
      >
        <DrawingView :drawing="scene" :scale />
        <div v-if="band" class="band" :style="inPixels(band)" />
        <div v-if="hover?.isPoint" class="ring" :style="inPixels({ left: hover.at[0], top: hover.at[1] })" />
      </div>
    </div>
    <p v-if="hover" class="readout numeric small" role="tooltip">{{ hover.text }}</p>
    <slot />
  </div>
</template>

<style scoped>
.room {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: hidden;
  background: var(--canvas);
}
.paper {
  position: absolute;
  top: 50%;
  left: 50%;
  padding: 10px;
  border-radius: 3px;
  background: #ffffff;
  box-shadow: var(--shadow);
  transform: translate(-50%, -50%);
}
.sheet {
  position: relative;
  cursor: crosshair;
}
.sheet.pan {
  cursor: grab;
}
.sheet.over-point {
  cursor: pointer;
}
.band,
.ring,
.readout {
  position: absolute;
  pointer-events: none;
}
.band {
  border: 1px solid #0a64a4;
  background: rgb(10 100 164 / 12%);
}
.ring {
  width: 15px;
  height: 15px;
  border: 2px solid #d55e00;
  border-radius: 50%;
  transform: translate(-50%, -50%);
}
.readout {
  bottom: 6px;
  left: 6px;
  padding: 3px 8px;
  border-radius: var(--radius);
  background: var(--surface);
  box-shadow: var(--shadow);
  white-space: pre;
}
</style>

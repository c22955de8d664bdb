<script setup lang="ts">
import { computed } from 'vue'
import { clamp, extent, type Numbers } from '@shared/numeric/arrays'

interface Series {
  x: Numbers
  y: Numbers
}

/** A small sketch of a curve, over the points that it was fitted to if there are any. */
const { curve, points } = defineProps<{ curve?: Series; points?: Series }>()
const [WIDTH, HEIGHT, INSET] = [96, 48, 5]
const MOST_DOTS = 150

const paths = computed(() => {
  const scale = points ?? curve ?? { x: [], y: [] }
  const [[left, right], [low, high]] = [extent(scale.x), extent(scale.y)]
  const at = ({ x, y }: Series, i: number): string =>
    `${(INSET + ((WIDTH - 2 * INSET) * (x[i] - left)) / (right - left || 1)).toFixed(1)} ${clamp(HEIGHT - INSET - ((HEIGHT - 2 * INSET) * (y[i] - low)) / (high - low || 1), -9, HEIGHT + 9).toFixed(1)}`
  let [line, dots] = ['', '']
  for (let i = 0; curve && i < curve.x.length; i++)
    if (Number.isFinite(curve.y[i])) line += (Number.isFinite(curve.y[i - 1]) ? 'L' : 'M') + at(curve, i)
  for (let i = 0; points && i < points.x.length; i += Math.ceil(points.x.length / MOST_DOTS))
    dots += `M${at(points, i)}h0`
  return { line, dots }
})
</script>

<template>
  <svg :width="WIDTH" :height="HEIGHT" aria-hidden="true">
    <path :d="paths.dots" stroke="var(--muted)" stroke-width="2.4" />
    <path :d="paths.line" stroke="var(--accent)" stroke-width="1.6" />
  </svg>
</template>

<style scoped>
svg {
  display: block;
  flex: none;
  border-radius: 4px;
  background: var(--panel);
  fill: none;
  stroke-linecap: round;
  stroke-linejoin: round;
}
</style>

<script setup lang="ts">
import { type ExampleName, EXAMPLES, keysOf } from '@shared/contract/commands'
import { linspace } from '@shared/numeric/arrays'
import { openExample } from '../state/project-files'
import CurveThumb from '../ui/CurveThumb.vue'

const bell = (x: number, centre: number, width: number): number => Math.exp(-(((x - centre) / width) ** 2) / 2)
const SKETCHES: Record<ExampleName, (x: number) => number> = {
  capacitor: (x) => Math.exp(-3 * x),
  planck: (x) => x,
  sodium: (x) => bell(x, 0.38, 0.07) + 0.55 * bell(x, 0.62, 0.07),
  'low-pass': (x) => -Math.log1p(10 ** (8 * (x - 0.5))),
  caesium: (x) => bell(x, 0.6, 0.08) + 0.4 * (1 - x),
  muon: (x) => Math.exp(-5 * x),
  gravity: (x) => 0.5 + 1e-9 * x,
  enzyme: (x) => x / (x + 0.12),
  laser: (x) => bell(x, 0.5, 0.16),
  fluorescence: (x) => (1.4 * Math.exp(-3 * Math.max(0, x - 0.15))) / (1 + Math.exp((0.2 - x) / 0.025)),
  electrode: (x) => Math.max(2.4 * Math.sqrt(Math.max(0, x * (0.68 - x))), 2.4 * (x - 0.55)),
  diode: (x) => Math.log1p(Math.exp(16 * (x - 0.55))) / 7,
  reaction: (x) => 1.9 * (Math.exp(-2.2 * x) - Math.exp(-11 * x)),
  pendulum: (x) => Math.exp(-1.2 * x) * Math.cos(9 * x + 5 * x * x)
}
const [x, dots] = [linspace(0, 1, 80), linspace(0, 1, 13)]
const scatter = (n: number): number => 0.06 * Math.sin(n * n)

function sketchOf(name: ExampleName): InstanceType<typeof CurveThumb>['$props'] {
  const shape = SKETCHES[name]
  return {
    curve: { x, y: x.map(shape) },
    points: { x: dots, y: dots.map((at, n) => shape(at) + scatter(n) * Math.max(1, Math.abs(shape(1)))) }
  }
}
</script>

<template>
  <ul class="examples">
    <li v-for="name in keysOf(EXAMPLES)" :key="name">
      <button type="button" class="card row tile" @click="openExample(name)">
        <CurveThumb v-bind="sketchOf(name)" />
        <span>
          <b>{{ EXAMPLES[name].title }}</b>
          <span class="muted small">{{ EXAMPLES[name].kind }}</span>
        </span>
      </button>
    </li>
  </ul>
</template>

<style scoped>
.examples {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: 8px;
}
</style>

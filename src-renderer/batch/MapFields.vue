<script setup lang="ts">
import { freeNames } from '@shared/batch/models'
import type { MapAxis, MapSettings } from '@shared/batch/settings'
import { LIMITS } from '@shared/limits'
import { numbersOf, numbersText } from '../ui/typed-numbers'
import UiCheck from '../ui/UiCheck.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiRange from '../ui/UiRange.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'
import { useBatchForm } from './form'

const form = useBatchForm()
const change = (changed: Partial<MapSettings>): void => void (form.map = { ...form.map, ...changed })

function changeAxis(d: number, changed: Partial<MapAxis>): void {
  const [first, second] = form.map.axes.map((axis, n) => (n === d ? { ...axis, ...changed } : axis))
  change({ axes: [first, second] })
}
</script>

<template>
  <UiSection title="Parameter map">
    <p class="muted">
      Simulates rows over two parameters and fits them, to show which values a planned experiment can determine.
    </p>
    <UiText
      label="Planned x"
      :value="numbersText(form.mapX)"
      :commit="(text) => text.trim() && (form.mapX = numbersOf(text))"
    />
    <template v-for="(axis, d) in form.map.axes" :key="d">
      <div class="row">
        <UiSelect
          :label="d ? 'Second axis' : 'First axis'"
          :value="axis.name"
          :options="freeNames(form.model).map((name) => [name, name] as const)"
          @choose="changeAxis(d, { name: $event })"
        />
        <UiCheck label="log" :checked="axis.log" @toggle="changeAxis(d, { log: $event })" />
      </div>
      <UiRange
        :label="`True ${axis.name}`"
        :low="axis.from"
        :high="axis.to"
        :commit="(from = axis.from, to = axis.to) => changeAxis(d, { from, to })"
      />
    </template>
    <UiNumber
      label="Rows"
      whole
      :min="1"
      :max="LIMITS.rows / 2"
      :value="form.map.size"
      :commit="(size = 10_201) => change({ size })"
    />
    <UiCheck label="Random pairs, not a grid" :checked="form.map.isRandom" @toggle="change({ isRandom: $event })" />
    <UiNumber
      label="Noise"
      help="Gaussian, of constant size."
      :min="0"
      :value="form.map.noise"
      placeholder="0"
      :commit="(noise) => change({ noise })"
    />
    <UiNumber
      label="Relative noise"
      help="0.2 is 20 % of each value."
      :min="0"
      :value="form.map.relativeNoise"
      placeholder="0"
      :commit="(relativeNoise) => change({ relativeNoise })"
    />
    <UiCheck
      label="Set negative values to 0"
      :checked="!form.map.keepNegative"
      @toggle="change({ keepNegative: !$event })"
    />
  </UiSection>
</template>

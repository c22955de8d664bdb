<script setup lang="ts">
import { computed } from 'vue'
import { freeNames } from '@shared/batch/models'
import type { Distribution } from '@shared/batch/settings'
import { LIMITS } from '@shared/limits'
import { entryOf, withEntry } from '@shared/records'
import { numbersOf, numbersText } from '../ui/typed-numbers'
import UiCheck from '../ui/UiCheck.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiRange from '../ui/UiRange.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'
import FileField from './FileField.vue'
import { useBatchForm } from './form'

const form = useBatchForm()
const KINDS = { lognormal: 'Log-normal, 95 % in', uniform: 'Uniform in', constant: 'All equal to' }
const draws = computed(() =>
  [...new Set(['p0', ...freeNames(form.model)])].map((name) => ({ name, draw: entryOf(form.pool.draws, name) }))
)
const change = (changed: Partial<typeof form.pool>): void => void (form.pool = { ...form.pool, ...changed })

function changeDraw(name: string, changed: Partial<Distribution>): void {
  change({
    draws: withEntry(form.pool.draws, name, {
      kind: 'uniform',
      from: 0.1,
      to: 1,
      ...entryOf(form.pool.draws, name),
      ...changed
    })
  })
}
</script>

<template>
  <UiSection title="Simulated pool">
    <UiText
      label="Concentrations"
      help="One for each sample; below 0 for the input pool."
      :value="numbersText(form.pool.x)"
      :commit="(text) => text.trim() && change({ x: numbersOf(text) })"
    />
    <UiNumber
      label="Sequences"
      whole
      :min="1"
      :max="LIMITS.rows"
      :value="form.pool.sequences"
      :commit="(sequences = 1000) => change({ sequences })"
    />
    <UiNumber
      label="Depth"
      help="Reads for each sequence in a sample. The input pool gets three times as many."
      :min="Number.MIN_VALUE"
      :max="1e8"
      :value="form.pool.depth"
      :commit="(depth = 40) => change({ depth })"
    />
    <template v-for="{ name, draw } in draws" :key="name">
      <UiSelect :label="name" :value="draw?.kind" :options="KINDS" @choose="changeDraw(name, { kind: $event })" />
      <UiNumber
        v-if="draw?.kind === 'constant'"
        :label="`Value of ${name}`"
        :value="draw.from"
        :commit="(value = 1) => changeDraw(name, { from: value, to: value })"
      />
      <UiRange
        v-else-if="draw"
        :label="`Range of ${name}`"
        :low="draw.from"
        :high="draw.to"
        :commit="(from = draw?.from, to = draw?.to) => changeDraw(name, { from, to })"
      />
    </template>
    <FileField
      label="Or draw rows of"
      help="The summary of an earlier batch."
      optional
      :paths="[form.poolFiles.earlier]"
      :commit="([earlier]) => (form.poolFiles = { ...form.poolFiles, earlier })"
    />
    <UiNumber
      label="Noise on totals"
      :min="0"
      :value="form.pool.noise"
      placeholder="0"
      :commit="(noise) => change({ noise })"
    />
    <UiNumber
      label="Relative noise"
      help="On the totals: 0.15 is 15 %."
      :min="0"
      :value="form.pool.relativeNoise"
      placeholder="0"
      :commit="(relativeNoise) => change({ relativeNoise })"
    />
    <UiNumber label="Random seed" whole :value="form.pool.seed" placeholder="0" :commit="(seed) => change({ seed })" />
    <UiCheck
      label="Also write the noiseless values"
      help="Reacted fractions, amounts and composition."
      :checked="form.poolFiles.withExpected"
      @toggle="form.poolFiles = { ...form.poolFiles, withExpected: $event }"
    />
  </UiSection>
</template>

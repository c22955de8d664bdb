<script setup lang="ts">
import { computed } from 'vue'
import type { FractionSettings } from '@shared/batch/settings'
import { wordsOf } from '../ui/typed-numbers'
import UiCheck from '../ui/UiCheck.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'
import FileField from './FileField.vue'
import { useBatchForm } from './form'
import SampleValues from './SampleValues.vue'

const form = useBatchForm()
const settings = computed(() => form.fractions)
const change = (changed: Partial<FractionSettings>): void => void (form.fractions = { ...form.fractions, ...changed })

function near(key: 'spikeIn' | 'centre', changed: { sequence?: string; radius?: number }): void {
  const { sequence = '', radius = 2 } = { ...settings.value[key], ...changed }
  change({ [key]: sequence.trim() ? { sequence: sequence.trim(), radius } : undefined })
}
</script>

<template>
  <UiSection title="Counts to reacted fractions">
    <FileField
      label="Counts"
      help="One table of counts, or one count file for each sample."
      several
      :paths="form.counts"
      :commit="(counts) => Object.assign(form, { counts, truth: undefined })"
    />
    <SampleValues
      label="Concentrations"
      help="Below 0 for the input pool."
      :value="settings.x"
      placeholder="one for each sample"
      @change="change({ x: $event })"
    />
    <UiText
      label="Input samples"
      :value="settings.inputs?.join(', ')"
      placeholder="those below 0"
      :commit="(text) => change({ inputs: wordsOf(text) })"
    />
    <UiSelect
      label="Over inputs, take"
      :value="settings.average ?? 'median'"
      :options="{ median: 'The median', mean: 'The mean' }"
      @choose="change({ average: $event })"
    />
    <UiText
      label="Spike-in"
      :value="settings.spikeIn?.sequence"
      placeholder="none: use the totals"
      :commit="(sequence) => near('spikeIn', { sequence })"
    />
    <UiNumber
      v-if="settings.spikeIn"
      label="Spike-in radius"
      whole
      :min="0"
      :value="settings.spikeIn.radius"
      :commit="(radius) => near('spikeIn', { radius })"
    />
    <SampleValues
      :label="settings.spikeIn ? 'Spike-in added' : 'Total amounts'"
      :value="settings.amounts"
      placeholder="one for each sample"
      @change="change({ amounts: $event ?? [] })"
    />
    <UiCheck
      v-if="!settings.spikeIn"
      label="The totals include filtered reads"
      :checked="settings.totalsBeforeFilters"
      @toggle="change({ totalsBeforeFilters: $event })"
    />
  </UiSection>
  <UiSection title="Filters">
    <UiText
      label="Drop samples"
      :value="settings.dropSamples?.join(', ')"
      placeholder="names, with commas"
      :commit="(text) => change({ dropSamples: wordsOf(text) })"
    />
    <UiNumber
      label="Shortest"
      whole
      :min="0"
      :value="settings.minLength"
      placeholder="any length"
      :commit="(minLength) => change({ minLength })"
    />
    <UiNumber
      label="Longest"
      whole
      :min="0"
      :value="settings.maxLength"
      placeholder="any length"
      :commit="(maxLength) => change({ maxLength })"
    />
    <UiNumber
      label="Seen in at least"
      whole
      :min="1"
      :value="settings.minSamples"
      placeholder="1 sample"
      :commit="(minSamples) => change({ minSamples })"
    />
    <UiCheck
      v-if="settings.spikeIn"
      label="Drop the spike-in"
      :checked="!settings.keepSpikeIn"
      @toggle="change({ keepSpikeIn: !$event })"
    />
    <UiCheck
      label="Drop ambiguous bases"
      :checked="settings.dropAmbiguous"
      @toggle="change({ dropAmbiguous: $event })"
    />
    <UiCheck label="Drop singletons" :checked="settings.dropSingletons" @toggle="change({ dropSingletons: $event })" />
    <UiText
      label="Near this centre"
      :value="settings.centre?.sequence"
      placeholder="a sequence"
      :commit="(sequence) => near('centre', { sequence })"
    />
    <UiNumber
      v-if="settings.centre"
      label="Centre radius"
      whole
      :min="0"
      :value="settings.centre.radius"
      :commit="(radius) => near('centre', { radius })"
    />
    <UiSelect
      v-if="settings.centre ?? settings.spikeIn"
      label="Distance"
      :value="settings.distance ?? 'edit'"
      :options="{ edit: 'Edit', hamming: 'Hamming' }"
      @choose="change({ distance: $event })"
    />
  </UiSection>
</template>

<script setup lang="ts">
import { computed } from 'vue'
import { freeNames, usualPair } from '@shared/batch/models'
import type { Analyses } from '@shared/batch/settings'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { BOOTSTRAP_LABELS } from '@shared/report/rows'
import { METHOD_LABELS } from '../ui/method-labels'
import { wordsOf } from '../ui/typed-numbers'
import UiCheck from '../ui/UiCheck.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'
import ConvergenceFields from './ConvergenceFields.vue'
import { useBatchForm } from './form'

const form = useBatchForm()
const free = computed(() => freeNames(form.model))
const bootstrap = computed(() => form.analyses.bootstrap)
const change = (changed: Analyses): void => void (form.analyses = { ...form.analyses, ...changed })
const resample = (changed: Partial<Analyses['bootstrap']>): void =>
  change({ bootstrap: { count: 100, method: 'data', ...bootstrap.value, ...changed } })

function choosePair(text: string): void {
  const names = wordsOf(text)
  if (names && (names.length !== 2 || !names.every((name) => free.value.includes(name))))
    throw new InputError(`Name two of ${free.value.join(', ')}.`)
  change({ pair: names && [names[0], names[1]] })
}
</script>

<template>
  <UiSection title="For each row">
    <UiSelect
      label="Method"
      help="The minimiser of every fit and refit. Automatic is the fastest."
      :value="form.analyses.method ?? 'auto'"
      :options="METHOD_LABELS"
      @choose="change({ method: $event === 'auto' ? undefined : $event })"
    />
    <UiNumber
      label="Bootstrap refits"
      help="Fits this many resampled copies of each row. Their spread gives the 95 % intervals."
      whole
      :min="2"
      :max="LIMITS.resamples"
      :value="bootstrap?.count"
      placeholder="none"
      :commit="(count) => (count ? resample({ count }) : change({ bootstrap: undefined }))"
    />
    <template v-if="bootstrap">
      <UiSelect
        label="Resample"
        :value="bootstrap.method"
        :options="BOOTSTRAP_LABELS"
        @choose="resample({ method: $event })"
      />
      <UiText
        v-if="bootstrap.method === 'stratified'"
        label="Groups"
        help="A label for each sample."
        :value="bootstrap.groups?.join(', ')"
        placeholder="equal x"
        :commit="(text) => resample({ groups: wordsOf(text) })"
      />
    </template>
    <ConvergenceFields :value="form.analyses.convergence" :names="free" @change="change({ convergence: $event })" />
    <UiCheck
      label="Fit each set of replicates alone"
      :checked="!!form.analyses.replicates"
      @toggle="change({ replicates: $event ? 'repeats' : undefined })"
    />
    <UiText
      v-if="form.analyses.replicates"
      label="Sets"
      help="A label for each sample."
      :value="form.analyses.replicates === 'repeats' ? '' : form.analyses.replicates.join(', ')"
      placeholder="the nth at each x"
      :commit="(text) => change({ replicates: wordsOf(text) ?? 'repeats' })"
    />
    <UiCheck
      label="Exclude zeros"
      :checked="form.analyses.excludeZeros"
      @toggle="change({ excludeZeros: $event || undefined })"
    />
    <UiText
      v-if="free.length > 2 || form.analyses.pair"
      label="Trade-off of"
      help="Two parameters. The summary tells whether the data determine each, or only their product."
      :value="form.analyses.pair?.join(', ')"
      :placeholder="usualPair(free)?.join(', ') ?? 'two parameters'"
      :commit="choosePair"
    />
    <UiNumber
      label="Random seed"
      whole
      :value="form.analyses.seed"
      placeholder="0"
      :commit="(seed) => change({ seed })"
    />
    <template v-if="bootstrap">
      <UiNumber
        label="Records kept"
        help="How many refits an exported row holds."
        whole
        :min="0"
        :value="bootstrap.records"
        placeholder="all"
        :commit="(records) => resample({ records })"
      />
      <UiCheck
        label="Keep the resampled data with them"
        :checked="bootstrap.keepData"
        @toggle="resample({ keepData: $event || undefined })"
      />
    </template>
  </UiSection>
</template>

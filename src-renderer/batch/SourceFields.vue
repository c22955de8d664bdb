<script setup lang="ts">
import type { BatchSource } from '@shared/batch/settings'
import { count } from '@shared/words'
import { useNotices } from '../state/notices'
import { numbersText, wordsOf } from '../ui/typed-numbers'
import UiCallout from '../ui/UiCallout.vue'
import UiCheck from '../ui/UiCheck.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'
import FileField from './FileField.vue'
import { useBatchForm } from './form'
import { useBatchResults } from './results'
import SampleValues from './SampleValues.vue'

const [form, results] = [useBatchForm(), useBatchResults()]
const change = (changed: Partial<BatchSource>): void => void (form.source &&= { ...form.source, ...changed })
const reread = (changed: Partial<BatchSource>): void =>
  void (form.source && form.chooseSource({ ...form.source, ...changed }).catch(useNotices().fail))
</script>

<template>
  <UiSection title="Rows">
    <FileField
      label="Table"
      help="A name, then the values of one series, in each row."
      :paths="[form.source?.table]"
      :commit="([table]) => form.chooseSource({ table })"
    />
    <template v-if="form.source && form.inspected">
      <p class="muted">
        {{ count(form.inspected.rows, 'series', 'series') }} of {{ count(form.inspected.samples.length, 'sample') }}
      </p>
      <UiCallout v-for="note in form.inspected.notes" :key="note" :text="note" />
      <SampleValues
        label="x values"
        :value="form.source.x"
        :placeholder="form.inspected.x ? `header: ${numbersText(form.inspected.x)}` : 'one for each sample'"
        @change="change({ x: $event })"
      />
      <details>
        <summary class="muted">Sigmas, layout and choice of rows</summary>
        <div class="stack more">
          <FileField
            label="Sigmas"
            help="A table of the same shape."
            optional
            :paths="[form.source.sigmas]"
            :commit="([sigmas]) => change({ sigmas })"
          />
          <FileField
            label="True values"
            help="Of simulated rows, to report the coverage."
            optional
            :paths="[form.source.truth]"
            :commit="([truth]) => change({ truth })"
          />
          <UiCheck
            label="Each column is a series"
            :checked="form.source.byColumn"
            @toggle="reread({ byColumn: $event })"
          />
          <UiSelect
            label="Header"
            :value="String(form.source.hasHeader ?? '')"
            :options="[
              ['', 'Detect it'],
              ['true', 'There is one'],
              ['false', 'There is none']
            ]"
            @choose="reread({ hasHeader: $event ? $event === 'true' : undefined })"
          />
          <UiText
            v-if="/\.(xls.?|ods)$/i.test(form.source.table)"
            label="Sheet"
            :value="form.source.sheet"
            placeholder="the first"
            :commit="(sheet) => reread({ sheet: sheet || undefined })"
          />
          <UiNumber
            label="Only the first"
            whole
            :min="1"
            :value="form.source.top"
            placeholder="all rows"
            :commit="(top) => change({ top })"
          />
          <UiText
            label="Only these"
            :value="form.source.names?.join(', ')"
            placeholder="names, with commas"
            :commit="(text) => change({ names: wordsOf(text) })"
          />
        </div>
      </details>
    </template>
    <p v-else-if="results.overview" class="muted">
      Without one, the {{ count(results.overview.config.rows, 'row') }} of the open batch are fitted again.
    </p>
  </UiSection>
</template>

<style scoped>
.more {
  padding-top: 6px;
}
</style>

<script setup lang="ts">
import { FolderOpen, Play } from '@lucide/vue'
import { computed } from 'vue'
import { coverageLines, tally } from '@shared/batch/words'
import { baseName } from '@shared/file-name'
import { count } from '@shared/words'
import { useHistory } from '../state/history'
import { useTasks } from '../state/tasks'
import UiButton from '../ui/UiButton.vue'
import UiCallout from '../ui/UiCallout.vue'
import UiCheck from '../ui/UiCheck.vue'
import UiMenu from '../ui/UiMenu.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'
import { exportRow, exportSummary, openBatch, resume, runExample } from './actions'
import BatchSide from './BatchSide.vue'
import CloudPlot from './CloudPlot.vue'
import { useBatchForm } from './form'
import { useBatchHistory } from './history'
import { useBatchResults } from './results'
import RowPlot from './RowPlot.vue'
import SummaryTable from './SummaryTable.vue'

const [form, results, tasks] = [useBatchForm(), useBatchResults(), useTasks()]
const history = useBatchHistory()
useHistory().ofBatch = () => history
const outdated = computed(() => {
  const { config } = results.overview ?? {}
  if (!config || results.madeWith === form.signature(!!config.map)) return ''
  const origin = config.map ? ', a parameter map' : config.source ? `, on ${baseName(config.source.table)}` : ''
  return `The settings have changed. These are still the results of the last run${origin}.`
})
const exports = computed(() => [
  { label: 'Summary as CSV…', run: () => exportSummary('csv') },
  { label: 'Summary as Excel…', run: () => exportSummary('xlsx') },
  { label: 'This row with its records, as JSON…', run: exportRow, disabled: !results.row }
])
const coverage = computed(() =>
  results.overview?.coverage.map(({ name, inInterval }) => `${name} ${(100 * inInterval).toFixed(1)} %`).join(', ')
)
</script>

<template>
  <div class="view">
    <main class="stage">
      <div v-if="results.isRunning" class="empty">
        <h2>Fitting every row</h2>
        <progress aria-label="Share of the rows that is done" :value="tasks.slow?.share ?? 0" />
        <p>The batch is running. Finished rows are on disk at once, so you can cancel and go on later.</p>
      </div>
      <div v-else-if="!results.overview && form.source && form.inspected" class="empty">
        <h2>{{ baseName(form.source.table) }}</h2>
        <p>
          It holds {{ count(form.inspected.rows, 'series', 'series') }}. Check the x values and choose the model on the
          right, then press “Fit all rows”.
        </p>
        <UiButton label="Open a batch folder…" :icon="FolderOpen" @click="openBatch" />
      </div>
      <div v-else-if="!results.overview || !results.folder" class="empty">
        <h2>Fit every row of a table</h2>
        <p>
          Drop a table here with one curve in each row: its name, then its values. The header holds the x values. Choose
          a model or type any formula, and each row gets its own parameters and their errors.
        </p>
        <div class="row">
          <UiButton label="Try an example" :icon="Play" kind="primary" @click="runExample" />
          <UiButton label="Open a batch folder…" :icon="FolderOpen" @click="openBatch" />
        </div>
      </div>
      <div v-else-if="!results.isFinished" class="empty">
        <p>
          The batch in {{ results.folder }} is
          {{ Math.floor((100 * results.overview.finishedChunks) / results.overview.chunks) }} % done.
        </p>
        <div class="row">
          <UiButton label="Go on" :icon="Play" kind="primary" @click="resume" />
          <UiButton label="Open a batch folder…" :icon="FolderOpen" @click="openBatch" />
        </div>
      </div>
      <template v-else>
        <div class="toolbar inline">
          <UiText
            label="Filter"
            bare
            class="filter"
            :placeholder="`Filter: a name, or ${results.overview.config.quantities[0]} > 1`"
            :value="results.filter.text"
            :commit="results.filterBy"
          />
          <UiSelect
            label="Flags"
            bare
            :value="results.filter.flags"
            :options="{ all: 'All rows', sound: 'Without a flag', flagged: 'Flagged' }"
            @choose="results.filter = { ...results.filter, flags: $event }"
          />
          <span class="muted grow clipped tally" :title="results.folder">{{ tally(results.overview) }}</span>
          <UiCheck
            label="Short names"
            help="Shows the names that the columns have in exported files and in the filter."
            class="names"
            :checked="results.hasShortNames"
            @toggle="results.hasShortNames = $event"
          />
          <UiButton label="Open a batch folder…" :icon="FolderOpen" icon-only @click="openBatch" />
          <UiMenu label="Export" quiet :items="exports" />
        </div>
        <div v-if="outdated" class="notes"><UiCallout :text="outdated" tone="warning" /></div>
        <div v-if="results.overview.notes.length" class="notes">
          <UiCallout :text="results.overview.notes.join(' ')">
            <UiButton label="Dismiss" kind="quiet" @click="results.overview = { ...results.overview, notes: [] }" />
          </UiCallout>
        </div>
        <SummaryTable
          :key="results.folder + results.overview.config.run"
          :folder="results.folder"
          :overview="results.overview"
        />
        <p v-if="coverage" class="coverage muted small" :title="coverageLines(results.overview).join('\n')">
          Simulated data. The truth lies in the 95 % interval for {{ coverage }} of the rows.
        </p>
        <div class="plots">
          <CloudPlot :folder="results.folder" :overview="results.overview" />
          <RowPlot v-if="results.row" :config="results.overview.config" :row="results.row" />
        </div>
      </template>
    </main>
    <BatchSide />
  </div>
</template>

<style scoped>
h2 {
  color: var(--text);
  font-size: 17px;
  font-weight: 620;
}
.empty progress {
  width: 280px;
}
.filter :deep(input) {
  width: 200px;
}
.names {
  flex: none;
}
.tally {
  padding-left: 6px;
}
.notes {
  padding: 6px 8px;
}
.coverage {
  padding: 3px 10px;
  border-top: 1px solid var(--line);
}
.plots {
  display: flex;
  flex: 1.7;
  gap: 1px;
  min-height: 0;
  border-top: 1px solid var(--line);
  background: var(--line);
}
</style>

<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Fit } from '@shared/project/project'
import { hasModel } from '@shared/project/resolve'
import { copyGroups, copyResults, exportResults } from '../state/exports'
import { useFits } from '../state/fits'
import { tabulateGroups } from '../state/parameter-tables'
import { useTasks } from '../state/tasks'
import { useWorkspace } from '../state/workspace'
import type { MenuItem } from '../ui/menu-item'
import UiButton from '../ui/UiButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import UiTabs from '../ui/UiTabs.vue'
import BootstrapTab from './BootstrapTab.vue'
import CorrelationTab from './CorrelationTab.vue'
import EstimatesTab from './EstimatesTab.vue'
import FitMessages from './FitMessages.vue'
import PredictTab from './PredictTab.vue'
import TestsTab from './TestsTab.vue'

const { fit } = defineProps<{ fit: Fit }>()
const [workspace, fits, tasks] = [useWorkspace(), useFits(), useTasks()]
const TABS = {
  results: 'Results',
  correlations: 'Correlations',
  predict: 'Predict',
  bootstrap: 'Bootstrap',
  tests: 'Tests'
}
const PANELS = {
  results: EstimatesTab,
  correlations: CorrelationTab,
  predict: PredictTab,
  bootstrap: BootstrapTab,
  tests: TestsTab
}
const tab = ref<keyof typeof TABS>('results')
const result = computed(() => (fits.answer?.result?.status === 'converged' ? fits.answer.result : undefined))
const exports = computed((): MenuItem[] => [
  { label: 'Report (PDF)…', run: () => exportResults('pdf') },
  { label: 'Python script…', run: () => exportResults('py') },
  'separator',
  { label: 'Copy as a LaTeX table', run: () => copyResults('tex') },
  { label: 'Copy as Markdown', run: () => copyResults('md') },
  ...(result.value?.groups ? [{ label: 'Copy the groups for a spreadsheet', run: copyGroups }] : []),
  'separator',
  ...(['tex', 'md', 'csv', 'xlsx', 'json'] as const).map((kind) => ({
    label: `${{ tex: 'LaTeX', md: 'Markdown', csv: 'CSV', xlsx: 'Excel', json: 'JSON' }[kind]} file…`,
    run: () => exportResults(kind)
  }))
])
</script>

<template>
  <section class="results" aria-label="Results" :aria-busy="fits.isPending">
    <div class="toolbar">
      <UiTabs v-model="tab" label="Results" :tabs="TABS" />
      <span class="grow" />
      <UiButton
        v-if="result?.local?.length"
        label="Make a table"
        kind="quiet"
        title="A table of the groups’ parameters, which stays up to date and can be fitted in turn."
        @click="tabulateGroups(fit)"
      />
      <UiButton
        label="Asymmetric errors"
        kind="quiet"
        title="Follows the cost upwards from its minimum, on each side of each parameter."
        :pressed="!!fit.request.profile"
        :disabled="!result"
        @click="workspace.editRequest('Asymmetric Errors', { profile: !fit.request.profile || undefined })"
      />
      <UiMenu label="Export results" quiet :items="exports" :disabled="!result" />
    </div>
    <div class="stack body" tabindex="0" role="tabpanel" :aria-label="TABS[tab]">
      <p v-if="fits.needsFit && !fits.hasBrokenDraft" class="muted" role="status">
        {{ fits.wasCancelled ? 'The fit was cancelled.' : 'The settings have changed.' }} Press “Fit now” to bring the
        results up to date.
      </p>
      <FitMessages :fit :with-notes="tab === 'results'" :class="{ stale: fits.isStale }" />
      <component :is="PANELS[tab]" v-if="result || tab !== 'results'" :fit :result :class="{ stale: fits.isStale }" />
      <p v-else-if="fits.hasBrokenDraft" class="muted">
        The fit waits for the model. The note beneath it says what it lacks.
      </p>
      <p v-else-if="tasks.slow" class="muted">{{ tasks.slow.label }}…</p>
      <p v-else-if="hasModel(fit) && fits.isPending && fits.isStale" class="muted">Fitting…</p>
      <p v-else-if="!hasModel(fit) && !fits.isPending" class="muted">Type a formula, or choose one from the library.</p>
    </div>
  </section>
</template>

<style scoped>
.results {
  display: flex;
  flex: none;
  flex-direction: column;
  min-height: 190px;
  max-height: 41%;
  border-top: 1px solid var(--line);
}
.toolbar {
  min-height: 0;
  padding-block: 3px;
}
.body {
  flex: auto;
  min-height: 0;
  padding: 8px 12px;
  overflow: auto;
}
</style>

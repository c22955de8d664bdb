<script setup lang="ts">
import { Play } from '@lucide/vue'
import { computed } from 'vue'
import StyleInspector from '../figure/StyleInspector.vue'
import UiButton from '../ui/UiButton.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiTabs from '../ui/UiTabs.vue'
import { convertCounts, runBatch, runMap, simulate, tellAll } from './actions'
import AnalysesFields from './AnalysesFields.vue'
import CountFields from './CountFields.vue'
import { PANELS, useBatchForm } from './form'
import MapFields from './MapFields.vue'
import ModelFields from './ModelFields.vue'
import PoolFields from './PoolFields.vue'
import { useBatchResults } from './results'
import SourceFields from './SourceFields.vue'

const [form, results] = [useBatchForm(), useBatchResults()]
const plots = computed(() => ({
  cloud: 'All rows',
  ...(results.row && { [results.rowPlot]: `Row ${results.row.name}` })
}))
const ACTIONS = {
  fit: { label: 'Fit all rows…', run: () => runBatch() },
  map: { label: 'Simulate and fit…', run: runMap },
  pool: { label: 'Simulate the pool…', run: async () => tellAll(await simulate()) },
  counts: { label: 'Write the fractions…', run: async () => tellAll(await convertCounts()) }
}
</script>

<template>
  <aside class="side" aria-label="Batch settings">
    <div class="toolbar"><UiTabs v-model="form.panel" label="Batch settings" :tabs="PANELS" /></div>
    <div class="fields">
      <SourceFields v-if="form.panel === 'fit'" />
      <MapFields v-if="form.panel === 'map'" />
      <PoolFields v-if="form.panel === 'pool'" />
      <CountFields v-if="form.panel === 'counts'" />
      <ModelFields v-if="form.panel !== 'counts' && form.panel !== 'style'" />
      <AnalysesFields v-if="form.panel === 'fit' || form.panel === 'map'" />
      <template v-if="form.panel === 'style'">
        <UiSelect
          v-if="results.isFinished"
          label="Plot to style"
          help="Export PDF takes this plot too."
          class="chosen"
          :value="results.active"
          :options="plots"
          @choose="results.active = $event"
        />
        <StyleInspector
          v-if="results.isFinished"
          :scene="results.scenes[results.active]"
          :look="results.styles[results.active]"
          :plot-settings="['legend']"
          @restyle="(_, style) => (results.styles[results.active] = style)"
        />
        <p v-else class="empty">The plots of a finished batch are styled here.</p>
      </template>
    </div>
    <div v-if="form.panel !== 'style'" class="stack foot">
      <UiButton
        :label="ACTIONS[form.panel].label"
        :icon="Play"
        kind="primary"
        :disabled="results.isRunning"
        @click="ACTIONS[form.panel].run"
      />
    </div>
  </aside>
</template>

<style scoped>
.side {
  display: flex;
  flex-direction: column;
}
.fields {
  --label: 104px;
  flex: 1;
  overflow: hidden auto;
}
.chosen {
  --label: 108px;
  padding: 8px 12px;
  border-bottom: 1px solid var(--line);
}
.foot {
  padding: 8px 12px;
  border-top: 1px solid var(--line);
}
</style>

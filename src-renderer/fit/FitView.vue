<script setup lang="ts">
import { startFit } from '../state/new-fits'
import ResultsPanel from '../results/ResultsPanel.vue'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import AdvancedSection from './AdvancedSection.vue'
import DataSection from './DataSection.vue'
import FitPlot from './FitPlot.vue'
import ModelSection from './ModelSection.vue'
import ParameterSection from './ParameterSection.vue'
import UncertaintySection from './UncertaintySection.vue'

const workspace = useWorkspace()
</script>

<template>
  <div v-if="workspace.fit && workspace.dataset" class="view">
    <main class="stage">
      <FitPlot :fit="workspace.fit" />
      <ResultsPanel :fit="workspace.fit" />
    </main>
    <aside :key="workspace.fit.id" class="side" aria-label="Fit settings">
      <DataSection :fit="workspace.fit" :dataset="workspace.dataset" />
      <UncertaintySection
        :key="`sources ${workspace.datasetIndex}`"
        :fit="workspace.fit"
        :dataset="workspace.dataset"
      />
      <ModelSection :key="`model ${workspace.datasetIndex}`" :fit="workspace.fit" :dataset="workspace.dataset" />
      <ParameterSection :fit="workspace.fit" />
      <AdvancedSection :fit="workspace.fit" :dataset="workspace.dataset" />
    </aside>
  </div>
  <main v-else class="empty">
    <p>This project has no fit yet.</p>
    <UiButton
      v-if="workspace.table"
      :label="`Fit “${workspace.table.name}”`"
      kind="primary"
      @click="startFit(workspace.table)"
    />
  </main>
</template>

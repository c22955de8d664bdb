<script setup lang="ts">
import { ref, useTemplateRef } from 'vue'
import { isGrouped } from '@shared/project/groups'
import { useGroups } from '../state/groups'
import { startFit } from '../state/new-fits'
import ResultsPanel from '../results/ResultsPanel.vue'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import AdvancedSection from './AdvancedSection.vue'
import CurveDialog from './CurveDialog.vue'
import CurveSection from './CurveSection.vue'
import DataSection from './DataSection.vue'
import DefinitionSection from './DefinitionSection.vue'
import FitPlot from './FitPlot.vue'
import GroupSection from './GroupSection.vue'
import LabelColumnDialog from './LabelColumnDialog.vue'
import MembersDialog from './MembersDialog.vue'
import ModelSection from './ModelSection.vue'
import ParameterSection from './ParameterSection.vue'
import UncertaintySection from './UncertaintySection.vue'

const workspace = useWorkspace()
const groups = useGroups()
const definitions = useTemplateRef('definitions')
/** The name of the curve that is being added. It is empty where the user has not said one yet. */
const newCurve = ref<string>()
</script>

<template>
  <div v-if="workspace.fit && workspace.dataset" class="view">
    <main class="stage">
      <FitPlot :fit="workspace.fit" />
      <ResultsPanel :fit="workspace.fit" />
    </main>
    <aside :key="workspace.fit.id" class="side" aria-label="Fit settings">
      <DataSection :fit="workspace.fit" :dataset="workspace.dataset" />
      <GroupSection v-if="isGrouped(workspace.fit)" :fit="workspace.fit" />
      <UncertaintySection
        :key="`sources ${workspace.datasetIndex}`"
        :fit="workspace.fit"
        :dataset="workspace.dataset"
      />
      <ModelSection
        :key="`model ${workspace.datasetIndex}`"
        :fit="workspace.fit"
        :dataset="workspace.dataset"
        @curve="newCurve = $event"
      />
      <DefinitionSection
        ref="definitions"
        :fit="workspace.fit"
        :dataset="workspace.dataset"
        @curve="newCurve = $event"
      />
      <CurveSection
        v-if="Object.keys(workspace.fit.request.curves ?? {}).length > 0"
        :fit="workspace.fit"
        :data="workspace.dataset.data"
        @add="newCurve = ''"
      />
      <ParameterSection :fit="workspace.fit" @tie="definitions?.start()" />
      <AdvancedSection :fit="workspace.fit" :dataset="workspace.dataset" @curve="newCurve = ''" />
      <CurveDialog
        v-if="newCurve !== undefined"
        :fit="workspace.fit"
        :data="workspace.dataset.data"
        :wanted="newCurve"
        @close="newCurve = undefined"
      />
      <LabelColumnDialog
        v-if="groups.choosing === 'labels'"
        :fit="workspace.fit"
        @close="groups.choosing = undefined"
      />
      <MembersDialog
        v-else-if="groups.choosing"
        :fit="workspace.fit"
        :kind="groups.choosing"
        @close="groups.choosing = undefined"
      />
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

<script setup lang="ts">
import { CircleHelp, FileDown, FolderOpen, Redo2, Save, Undo2 } from '@lucide/vue'
import { computed } from 'vue'
import { call } from '../state/bridge'
import { runCommand } from '../state/commands'
import { useDocument } from '../state/document'
import { guestFigure } from '../state/exports'
import { useFits } from '../state/fits'
import { useHistory } from '../state/history'
import { usePreferences } from '../state/preferences'
import { useTasks } from '../state/tasks'
import { useWorkspace, VIEWS } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiCheck from '../ui/UiCheck.vue'
import UiTabs from '../ui/UiTabs.vue'
import AppMark from './AppMark.vue'

const [document, workspace, preferences, fits, tasks] = [
  useDocument(),
  useWorkspace(),
  usePreferences(),
  useFits(),
  useTasks()
]
const history = useHistory()
const hasFigure = computed(() => (workspace.view === 'batch' ? guestFigure.value : workspace.figure) !== undefined)
const isFitting = computed(() => workspace.fit && (workspace.view === 'fit' || workspace.view === 'figure'))
</script>

<template>
  <header class="row bar">
    <h1 class="row"><AppMark :size="20" />Fitwright</h1>
    <UiTabs v-model="workspace.view" label="Views" :tabs="VIEWS" />
    <span class="divider" />
    <UiButton label="Open…" :icon="FolderOpen" icon-only @click="runCommand('open')" />
    <UiButton
      label="Save"
      :icon="Save"
      icon-only
      :disabled="!document.project.tables.length"
      @click="runCommand('save')"
    />
    <UiButton
      :label="`Undo ${history.undoLabel ?? ''}`.trim()"
      :icon="Undo2"
      icon-only
      :disabled="!history.undoLabel"
      @click="history.undo"
    />
    <UiButton
      :label="`Redo ${history.redoLabel ?? ''}`.trim()"
      :icon="Redo2"
      icon-only
      :disabled="!history.redoLabel"
      @click="history.redo"
    />
    <span class="grow" />
    <div v-if="tasks.slow" class="row task" role="status">
      <span class="muted clipped">{{ tasks.slow.label }}…</span>
      <progress
        :aria-label="tasks.slow.label"
        v-bind="tasks.slow.share === undefined ? {} : { value: tasks.slow.share }"
      />
      <UiButton label="Cancel" kind="quiet" @click="tasks.cancel(tasks.slow.slot)" />
    </div>
    <template v-if="isFitting">
      <UiCheck
        label="Auto fit"
        help="Fits again after every change."
        :checked="preferences.current.autoFit"
        @toggle="preferences.change({ autoFit: $event })"
      />
      <UiButton
        v-if="!preferences.current.autoFit || fits.needsFit"
        label="Fit now"
        :kind="fits.needsFit ? 'primary' : undefined"
        @click="runCommand('fit')"
      />
      <span class="divider" />
    </template>
    <UiButton label="Manual" :icon="CircleHelp" icon-only @click="call('app:manual', undefined)" />
    <UiButton
      label="Export PDF"
      :icon="FileDown"
      kind="primary"
      :disabled="!hasFigure"
      @click="runCommand('export-pdf')"
    />
  </header>
</template>

<style scoped>
.bar {
  flex: none;
  gap: 4px;
  height: 40px;
  padding: 0 8px 0 12px;
  border-bottom: 1px solid var(--line);
}
h1 {
  flex: none;
  gap: 8px;
  width: calc(var(--tree) - 8px);
  font-size: 13.5px;
  font-weight: 650;
}
.task {
  margin-right: 8px;
}
progress {
  width: 110px;
}
.check {
  flex: none;
  margin-right: 4px;
}
</style>

<script setup lang="ts">
import { type Component, computed, defineAsyncComponent, ref } from 'vue'
import FitView from './fit/FitView.vue'
import NoticeStack from './shell/NoticeStack.vue'
import ProjectTree from './shell/ProjectTree.vue'
import TopBar from './shell/TopBar.vue'
import WelcomeView from './shell/WelcomeView.vue'
import { commandFor, runCommand } from './state/commands'
import { useDocument } from './state/document'
import { openPaths, pasteTable } from './state/project-files'
import { type DialogName, useWorkspace, type ViewName } from './state/workspace'

const VIEWS: Record<ViewName, Component> = {
  fit: FitView,
  figure: defineAsyncComponent(() => import('./figure/FigureView.vue')),
  data: defineAsyncComponent(() => import('./data/DataView.vue')),
  batch: defineAsyncComponent(() => import('./batch/BatchView.vue'))
}
const DIALOGS: Record<DialogName, Component> = {
  examples: defineAsyncComponent(() => import('./shell/ExamplesDialog.vue')),
  export: defineAsyncComponent(() => import('./figure/ExportDialog.vue')),
  'new-figure': defineAsyncComponent(() => import('./figure/NewFigureDialog.vue')),
  library: defineAsyncComponent(() => import('./fit/LibraryDialog.vue')),
  compare: defineAsyncComponent(() => import('./fit/CompareDialog.vue')),
  combine: defineAsyncComponent(() => import('./fit/CombineDialog.vue')),
  apply: defineAsyncComponent(() => import('./fit/ApplyDialog.vue')),
  tabulate: defineAsyncComponent(() => import('./fit/TabulateDialog.vue')),
  calibrate: defineAsyncComponent(() => import('./data/CalibrateDialog.vue'))
}

const [document, workspace] = [useDocument(), useWorkspace()]
const isEmpty = computed(() => document.project.tables.length === 0)
const isDropping = ref(false)

window.addEventListener('keydown', (event) => {
  const command = event.defaultPrevented ? undefined : commandFor(event)
  if (!command) return
  event.preventDefault()
  void runCommand(command)
})
window.addEventListener('paste', (event) => {
  const isInField = event
    .composedPath()
    .some((part) => part instanceof HTMLElement && part.matches('input, textarea, dialog, [contenteditable]'))
  const text = event.clipboardData?.getData('text/plain')
  if (text && !isInField && !event.defaultPrevented) void pasteTable(text)
})

function acceptFiles(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return
  event.preventDefault()
  isDropping.value = true
}
// Files that are let go just as they come over another element get only its `dragenter`.
window.addEventListener('dragenter', acceptFiles)
window.addEventListener('dragover', acceptFiles)
window.addEventListener('dragleave', (event) => (isDropping.value &&= event.relatedTarget !== null))
window.addEventListener('drop', async (event) => {
  isDropping.value = false
  const files = Array.from(event.dataTransfer?.files ?? [])
  if (files.length === 0) return
  event.preventDefault()
  const paths = await window.fitwright.pathsOfDropped(files)
  const isBatchTable = workspace.view === 'batch' && paths.length === 1 && !/\.(fitwright|ya?ml)$/i.test(paths[0])
  await (isBatchTable
    ? (await import('./batch/form')).useBatchForm().chooseSource({ table: paths[0] })
    : openPaths(paths))
})
</script>

<template>
  <div class="app">
    <TopBar />
    <div class="body">
      <WelcomeView v-if="isEmpty && workspace.view !== 'batch'" />
      <template v-else>
        <ProjectTree v-if="workspace.view !== 'batch'" />
        <component :is="VIEWS[workspace.view]" />
      </template>
    </div>
    <component :is="DIALOGS[workspace.dialog]" v-if="workspace.dialog" @close="workspace.dialog = undefined" />
    <NoticeStack />
    <div v-if="isDropping" class="drop">Drop to open</div>
  </div>
</template>

<style scoped>
.app {
  display: flex;
  flex-direction: column;
  height: 100%;
}
.body {
  display: flex;
  flex: 1;
  min-height: 0;
}
.drop {
  position: fixed;
  inset: 8px;
  z-index: 30;
  display: grid;
  place-content: center;
  border: 2px dashed var(--accent);
  border-radius: 10px;
  background: var(--accent-soft);
  color: var(--accent);
  font-size: 20px;
  font-weight: 600;
  opacity: 0.92;
  pointer-events: none;
}
</style>

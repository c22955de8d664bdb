<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import { type Table, withTable } from '@shared/project/project'
import type { Note } from '@shared/table/table'
import { useDocument } from '../state/document'
import { reload } from '../state/project-files'
import { isBlockNote, isSheetNote, openAllSheets } from '../state/sheets'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiCallout from '../ui/UiCallout.vue'

/** What the importer assumed or left out. Past `most` notes, a button leads to the rest. */
const { table, most = Infinity } = defineProps<{ table: Table; most?: number }>()
const [document, workspace] = [useDocument(), useWorkspace()]
/** One note stands for all further sheets. */
const notes = computed(() =>
  table.notes
    .filter((note) => !isSheetNote(note) || note === table.notes.find(isSheetNote))
    .sort((a, b) => Number(!a.remedy) - Number(!b.remedy))
)

function showSheet(): void {
  workspace.showsImport = true
  workspace.show('table', table.id)
}

function dismiss(note: Note): void {
  document.edit('Dismiss Note', (project) =>
    withTable(project, {
      ...table,
      notes: table.notes.filter((other) => other !== note && !(isSheetNote(note) && isSheetNote(other)))
    })
  )
}
</script>

<template>
  <UiCallout v-for="(note, n) in notes.slice(0, most)" :key="n" :text="note.message">
    <UiButton
      v-if="note.remedy && table.source"
      :label="note.remedy.label"
      @click="reload(table.id, note.remedy.options)"
    />
    <UiButton v-if="isSheetNote(note) && table.source" label="Open all sheets" @click="openAllSheets(table)" />
    <UiButton
      v-if="isBlockNote(note) && table.source && !(workspace.view === 'data' && workspace.showsImport)"
      label="Show the sheet"
      @click="showSheet"
    />
    <UiButton
      v-if="notes.length > most"
      :label="`${notes.length - most} more`"
      kind="quiet"
      @click="workspace.show('table', table.id)"
    />
    <UiButton label="Dismiss this note" :icon="X" icon-only @click="dismiss(note)" />
  </UiCallout>
</template>

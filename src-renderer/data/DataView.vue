<script setup lang="ts">
import { ChartScatter, RefreshCw, SlidersHorizontal } from '@lucide/vue'
import { computed, ref, shallowRef, watch } from 'vue'
import { stalenessOfTable } from '@shared/project/live/chain'
import { notesOnTable } from '@shared/project/live/notes'
import { rowCount } from '@shared/project/project'
import { count } from '@shared/words'
import { useDocument } from '../state/document'
import { exportTable } from '../state/exports'
import { useLive } from '../state/live'
import { startFit } from '../state/new-fits'
import { reload } from '../state/project-files'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import ColumnPanel from './ColumnPanel.vue'
import ComputedDialog from './ComputedDialog.vue'
import DataGrid from './DataGrid.vue'
import ExcludeDialog from './ExcludeDialog.vue'
import ImportPanel from './ImportPanel.vue'
import LiveNotes from './LiveNotes.vue'
import NewTableDialog from './NewTableDialog.vue'
import PairPlotDialog from './PairPlotDialog.vue'
import { selectionAt, within } from './selection'
import SheetPanel from './SheetPanel.vue'
import { type TableDialog, tableMenus } from './table-menus'
import TableNotes from './TableNotes.vue'

const workspace = useWorkspace()
const table = computed(() => workspace.table)
const document = useDocument()
const live = useLive()
const staleness = computed(() => table.value && stalenessOfTable(document.project, table.value))
const liveNotes = computed(() => (table.value ? notesOnTable(document.project, table.value) : []))
const showsSource = computed(() => workspace.showsImport && table.value?.source)
const chosen = shallowRef(selectionAt(0, 0))
const selection = computed({
  get: () => {
    const size = table.value ? ([rowCount(table.value) + 1, table.value.columns.length] as const) : ([1, 1] as const)
    return { anchor: within(chosen.value.anchor, ...size), cursor: within(chosen.value.cursor, ...size) }
  },
  set: (value) => (chosen.value = value)
})
const column = computed(() => table.value?.columns[selection.value.cursor.column])
const dialog = ref<TableDialog>()
const menus = computed(() => table.value && tableMenus(table.value, selection.value, (name) => (dialog.value = name)))
watch(
  () => table.value?.id,
  () => (chosen.value = selectionAt(0, 0))
)
</script>

<template>
  <div v-if="table && column" class="view">
    <main class="stage">
      <div class="toolbar">
        <UiMenu v-for="(items, label) in menus" :key="label" :label quiet :items />
        <span class="grow" />
        <template v-if="table.source">
          <UiButton label="Reload from the file" :icon="RefreshCw" icon-only @click="reload(table.id)" />
          <UiButton
            label="Import"
            :icon="SlidersHorizontal"
            kind="quiet"
            :pressed="workspace.showsImport"
            @click="workspace.showsImport = !workspace.showsImport"
          />
        </template>
        <UiMenu
          label="Export"
          quiet
          :items="
            (['csv', 'xlsx'] as const).map((kind) => ({
              label: `${kind === 'csv' ? 'CSV' : 'Excel'} file…`,
              run: () => table && exportTable(table, kind)
            }))
          "
        />
        <UiButton label="New fit" :icon="ChartScatter" @click="startFit(table)" />
      </div>
      <SheetPanel v-if="showsSource" :key="table.id" :table />
      <div
        v-if="(table.notes.length && !showsSource) || liveNotes.length || (staleness && !live.isWorking)"
        class="stack notes"
        tabindex="0"
        role="group"
        aria-label="Notes"
      >
        <LiveNotes :staleness :notes="liveNotes" />
        <TableNotes v-if="!showsSource" :table />
      </div>
      <DataGrid :key="table.id" v-model="selection" :table />
      <p class="status muted small">
        {{ count(rowCount(table), 'row') }}, {{ count(table.columns.length, 'column')
        }}{{ table.excluded.length ? `; ${count(table.excluded.length, 'row')} excluded from fits` : ''
        }}{{ staleness && live.isWorking ? '; updating…' : table.origin && !staleness ? '; a live table' : '' }}
      </p>
    </main>
    <ImportPanel v-if="showsSource && table.source" :key="table.id" :table :source="table.source" />
    <ColumnPanel v-else :key="column.id" :table :column />
    <ComputedDialog v-if="dialog === 'computed'" :table @close="dialog = undefined" />
    <ExcludeDialog v-if="dialog === 'exclude'" :table :column @close="dialog = undefined" />
    <PairPlotDialog v-if="dialog === 'pairs'" :table @close="dialog = undefined" />
    <NewTableDialog
      v-if="dialog === 'spectrum' || dialog === 'means'"
      :table
      :column
      :kind="dialog"
      @close="dialog = undefined"
    />
  </div>
</template>

<style scoped>
.notes {
  flex: none;
  max-height: 26%;
  padding: 8px;
  overflow: auto;
  border-bottom: 1px solid var(--line);
}
.status {
  padding: 3px 10px;
  border-top: 1px solid var(--line);
  background: var(--panel);
}
</style>

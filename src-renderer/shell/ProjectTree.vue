<script setup lang="ts">
import { ChartScatter, Image, Plus, Table2 } from '@lucide/vue'
import { computed } from 'vue'
import { type Figure, type Fit, newId, type Table, withFigure, withFit, withItem } from '@shared/project/project'
import { withoutItemOrMember } from '@shared/project/group-edits'
import { isGrouped } from '@shared/project/groups'
import { objectionTo } from '@shared/project/live/calibrate'
import { stalenessOf, stalenessOfTable } from '@shared/project/live/chain'
import { uniqueName } from '@shared/table/table'
import { count } from '@shared/words'
import { runCommand } from '../state/commands'
import { useDocument } from '../state/document'
import { useLive } from '../state/live'
import { startFit } from '../state/new-fits'
import { useNotices } from '../state/notices'
import { tabulateGroups } from '../state/parameter-tables'
import { type DialogName, useWorkspace } from '../state/workspace'
import type { MenuItem } from '../ui/menu-item'
import UiMenu from '../ui/UiMenu.vue'
import TreeItem from './TreeItem.vue'

type Item = Table | Fit | Figure

const [document, workspace] = [useDocument(), useWorkspace()]
const currentId = computed(() => (workspace.view === 'data' ? workspace.table : workspace.figure)?.id)
const copyOf = <T extends Item>(item: T, among: readonly T[]): T => ({
  ...item,
  id: newId(),
  name: uniqueName(
    item.name,
    among.map(({ name }) => name)
  )
})

function duplicateFit(fit: Fit): void {
  const copy = copyOf(fit, document.project.fits)
  document.edit('Duplicate Fit', (project) => withFit(project, copy))
  workspace.showFit(copy.id)
}

function duplicateFigure(figure: Figure): void {
  const copy = copyOf(figure, document.project.figures)
  document.edit('Duplicate Figure', (project) => withFigure(project, copy))
  workspace.show('figure', copy.id)
}

function openDialog(dialog: DialogName, fit?: Fit): void {
  if (fit) workspace.showFit(fit.id)
  workspace.dialog = dialog
}

function rename(group: 'tables' | 'fits' | 'figures', item: Item, name: string): void {
  document.edit('Rename', (project) => ({ ...project, [group]: withItem<Item>(project[group], { ...item, name }) }))
}

const membersOf = (fit?: Fit): number => fit?.grouping?.members?.length ?? 1

function remove(item: Item): void {
  const before = document.project
  document.edit('Delete', (project) => withoutItemOrMember(project, item.id))
  const lost = 'columns' in item ? before.fits.length - document.project.fits.length : 0
  if (lost > 0) useNotices().tell(`Deleted “${item.name}” with ${count(lost, 'fit')}. Undo brings them back.`)
  const reduced = document.project.fits.filter(
    (fit) => membersOf(fit) < membersOf(before.fits.find(({ id }) => id === fit.id))
  )
  useNotices().tellOfFits(reduced.map(({ name }) => `The fit “${name}” carries on without “${item.name}”.`))
}

/** What is being updated needs no warning, which would only flicker. */
function warningOn(item: Item): string | undefined {
  if (useLive().isWorking) return undefined
  return 'columns' in item ? stalenessOfTable(document.project, item) : stalenessOf(document.project, [item.id])
}

const groups = computed(() => {
  const { tables, fits, figures } = document.project
  const entry = (
    item: Item,
    show: () => void,
    actions: MenuItem[]
  ): { item: Item; show(): void; actions: MenuItem[] } => ({ item, show, actions })
  return [
    {
      key: 'tables' as const,
      title: 'Tables',
      icon: Table2,
      add: [
        { label: 'Open a file…', run: () => runCommand('open') },
        { label: 'Type data in', run: () => runCommand('new-table') },
        { label: 'Parameters of several fits…', disabled: fits.length < 2, run: () => openDialog('tabulate') }
      ],
      entries: tables.map((table) =>
        entry(table, () => workspace.show('table', table.id), [{ label: 'New fit', run: () => startFit(table) }])
      )
    },
    {
      key: 'fits' as const,
      title: 'Fits',
      icon: ChartScatter,
      add: [
        ...tables.slice(0, 12).map((table) => ({ label: `Fit “${table.name}”`, run: () => startFit(table) })),
        'separator' as const,
        { label: 'Combine into a simultaneous fit…', disabled: fits.length < 2, run: () => openDialog('combine') }
      ],
      entries: fits.map((fit) =>
        entry(fit, () => workspace.showFit(fit.id, workspace.view === 'figure' ? 'figure' : 'fit'), [
          { label: 'Duplicate', run: () => duplicateFit(fit) },
          { label: 'Combine with others…', disabled: fits.length < 2, run: () => openDialog('combine', fit) },
          {
            label: 'Apply to other tables…',
            disabled: tables.length < 2 || fit.request.datasets.length > 1,
            run: () => openDialog('apply', fit)
          },
          ...(isGrouped(fit) ? [{ label: 'Make a table of the groups', run: () => tabulateGroups(fit) }] : []),
          { label: 'Use as a calibration…', disabled: !!objectionTo(fit), run: () => openDialog('calibrate', fit) }
        ])
      )
    },
    {
      key: 'figures' as const,
      title: 'Figures',
      icon: Image,
      add: [{ label: 'New figure of several fits…', disabled: fits.length === 0, run: () => openDialog('new-figure') }],
      entries: figures.map((figure) =>
        entry(figure, () => workspace.show('figure', figure.id), [
          { label: 'Duplicate', run: () => duplicateFigure(figure) }
        ])
      )
    }
  ]
})
</script>

<template>
  <nav class="tree" aria-label="Project">
    <template v-for="{ key, title, icon, add, entries } in groups" :key>
      <div class="row head">
        <h2 class="grow muted small">{{ title }}</h2>
        <UiMenu :label="`Add to ${title}`" :icon="Plus" :items="add" />
      </div>
      <ul :aria-label="title">
        <TreeItem
          v-for="{ item, show, actions } in entries"
          :key="item.id"
          :name="item.name"
          :icon
          :warning="warningOn(item)"
          :is-current="item.id === currentId"
          :actions
          @show="show"
          @rename="rename(key, item, $event)"
          @remove="remove(item)"
        />
      </ul>
    </template>
  </nav>
</template>

<style scoped>
.tree {
  flex: none;
  width: var(--tree);
  padding: 0 6px 8px;
  overflow: hidden auto;
  border-right: 1px solid var(--line);
}
.head {
  padding: 5px 0 0 7px;
}
h2 {
  font-weight: 620;
}
</style>

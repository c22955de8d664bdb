<script setup lang="ts">
import { computed, ref, shallowReactive, useTemplateRef } from 'vue'
import { likeTables } from '@shared/project/first-groups'
import { withColumns, withTables } from '@shared/project/group-edits'
import {
  type Choice,
  choicesOf,
  columnChoices,
  measurableColumns,
  ownVariables,
  tableChoices
} from '@shared/project/member-choices'
import { type Fit, mainColumnId, tableOf } from '@shared/project/project'
import { count } from '@shared/words'
import { useDocument } from '../state/document'
import { useGroups } from '../state/groups'
import { useWorkspace } from '../state/workspace'
import type { MenuItem } from '../ui/menu-item'
import UiButton from '../ui/UiButton.vue'
import UiCheck from '../ui/UiCheck.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiMenu from '../ui/UiMenu.vue'
import { ROW_HEIGHT, useVirtualRows } from '../ui/virtual-rows'

/** Which columns or tables are fitted, and the group of each. */
const { fit, kind } = defineProps<{ fit: Fit; kind: 'columns' | 'tables' }>()
const { project } = useDocument()
const MOST_ROWS_SHOWN = 14
const [dataset] = fit.request.datasets
const noun = kind === 'columns' ? 'column' : 'table'
const columns = kind === 'columns' ? measurableColumns(project, dataset) : []
const items = (kind === 'columns' ? columns : project.tables).map(({ id, name }) => ({ id, name }))
const variables = ownVariables(project, dataset, columns)
const proposed = kind === 'columns' ? columnChoices(columns) : tableChoices(project.tables)
const present = useGroups().kind === kind ? choicesOf(project, fit) : []
const entries = (choices: Choice[]): [string, string][] => choices.map(({ id, label }) => [id, label])
const labels = shallowReactive(new Map(entries([...proposed, ...present])))
const chosen = shallowReactive(new Set(firstChosen()))
const query = ref('')
const found = computed(() => items.filter(({ name }) => name.toLowerCase().includes(query.value.trim().toLowerCase())))
const { rows, extent, onScroll } = useVirtualRows(useTemplateRef('list'), () => found.value.length, 0)
const choices = computed(() =>
  items.filter(({ id }) => chosen.has(id)).map(({ id }) => ({ id, label: labels.get(id)?.trim() ?? '' }))
)
const status = computed(() => {
  const groups = new Set(choices.value.map(({ label }) => label)).size
  return `${count(choices.value.length, noun)} in ${count(groups, 'group')}`
})

function firstChosen(): string[] {
  if (present.length > 0) return present.map(({ id }) => id)
  if (kind === 'columns') return [mainColumnId(dataset.data)]
  return likeTables(project, fit).map(({ id }) => id)
}

function tick(ids: readonly { id: string }[], isChosen: boolean): void {
  for (const { id } of ids) chosen[isChosen ? 'add' : 'delete'](id)
}

function relabel(labelOf: (name: string, n: number) => string): void {
  items.forEach(({ id, name }, n) => labels.set(id, labelOf(name, n)))
}

const namings: MenuItem[] = [
  { label: `Each ${noun} is a group`, run: () => relabel((name) => name) },
  { label: 'All are replicates', run: () => relabel(() => tableOf(project, dataset.data)?.name ?? fit.name) },
  { label: 'Replicates by their names', run: () => relabel((_, n) => proposed[n].label) }
]

function apply(): void {
  const changed = (kind === 'columns' ? withColumns : withTables)(project, fit, choices.value)
  useWorkspace().editFit('Groups', () => changed)
}
</script>

<template>
  <UiDialog :title="`Fit several ${kind}`" action="Fit" :width="480" :confirm="apply">
    <p class="muted">
      {{ kind === 'tables' ? 'Their columns are matched by name. Tables' : 'Columns' }} in the same group are replicates
      of one curve.
    </p>
    <div class="row">
      <UiButton label="All" @click="tick(found, true)" />
      <UiButton label="None" @click="tick(found, false)" />
      <input
        v-if="items.length > MOST_ROWS_SHOWN"
        v-model="query"
        class="input grow"
        :aria-label="`Find ${kind}`"
        placeholder="Find"
        @keydown.enter.prevent
      />
      <span v-else class="grow" />
      <UiMenu label="Name the groups" :items="namings" quiet />
    </div>
    <div class="card">
      <div class="line heading muted" aria-hidden="true">
        <span>{{ kind === 'columns' ? 'Column' : 'Table' }}</span>
        <span>Group</span>
      </div>
      <div
        ref="list"
        class="list"
        role="group"
        :aria-label="kind === 'columns' ? 'Columns' : 'Tables'"
        :style="{ height: `${Math.min(items.length, MOST_ROWS_SHOWN) * ROW_HEIGHT}px` }"
        @scroll="onScroll"
      >
        <div :style="{ height: `${extent}px` }">
          <div :style="{ paddingTop: `${(rows[0] ?? 0) * ROW_HEIGHT}px` }">
            <div v-for="{ id, name } in rows.map((row) => found[row])" :key="id" class="line">
              <UiCheck
                :label="variables.has(id) ? `${name}, over ${variables.get(id)}` : name"
                :checked="chosen.has(id)"
                @toggle="tick([{ id }], $event)"
              />
              <input
                v-if="chosen.has(id)"
                class="input"
                :aria-label="`Group of ${name}`"
                :value="labels.get(id)"
                @input="labels.set(id, ($event.target as HTMLInputElement).value)"
              />
            </div>
          </div>
        </div>
      </div>
    </div>
    <template #status>
      <span class="muted" role="status">{{ status }}</span>
    </template>
  </UiDialog>
</template>

<style scoped>
.list {
  margin: 3px 0;
  overflow: hidden auto;
}
.line {
  display: grid;
  grid-template-columns: 220px 1fr;
  align-items: center;
  gap: 8px;
  height: 24px;
  padding: 0 6px 0 9px;
}
.heading {
  border-bottom: 1px solid var(--line);
}
.line .input {
  height: 21px;
  outline-offset: -1px;
}
</style>

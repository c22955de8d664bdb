<script setup lang="ts" generic="Column extends TableColumn">
import { ArrowDown, ArrowUp, TriangleAlert } from '@lucide/vue'
import { computed, shallowRef, useTemplateRef } from 'vue'
import {
  hasWarnings,
  partsOf,
  type ResultTable,
  sortedPlaces,
  type TableColumn,
  widthsOf
} from '@shared/report/result-table'
import { tidyUnit } from '@shared/table/unit-powers'
import { grouped } from '@shared/words'
import MathText from '../ui/MathText.vue'
import { ROW_HEIGHT, useVirtualRows } from '../ui/virtual-rows'

/** Only the rows in sight exist. Widths come from all rows, so that nothing moves while they scroll. */
const { table } = defineProps<{ table: ResultTable<Column>; label: string }>()
defineSlots<{ head?(props: { column: Column }): unknown }>()

/** In pixels. */
const HEADER = 27
/** In characters. */
const LONGEST_LABEL = 24
/** Beyond this, the rows are not counted at a glance. */
const FEW_ROWS = 5
const scroller = useTemplateRef('scroller')
const { rows, onScroll } = useVirtualRows(scroller, () => table.rows.length, HEADER)
/** Without a key, by label. */
const order = shallowRef<{ key?: string; isFalling: boolean }>()

/** In CSS ch. A tabular digit is a little wider than that. */
const measure = (text: string): number => 1.04 * text.length - 0.55 * (text.match(/[ .,()]/g)?.length ?? 0)
const columns = computed(() => table.columns.map((column) => ({ column, widths: widthsOf(column, measure) })))
const labelWidth = computed(() => {
  const longest = table.rows.reduce((most, { label }) => Math.max(most, label.length), 0)
  return Math.min(LONGEST_LABEL, longest) + (hasWarnings(table) ? 4 : 1)
})
const places = computed(() => {
  const { key, isFalling = false } = order.value ?? {}
  const column = table.columns.find((other) => other.key === key)
  const isSorted = order.value && (column || key === undefined)
  return isSorted ? sortedPlaces(table, column, isFalling) : table.rows.map((_, n) => n)
})
const shown = computed(() =>
  rows.value.map((row) => {
    const place = places.value[row]
    const cells = columns.value.map(({ column, widths }) => {
      const cell = column.cells[place]
      return { text: cell.text, parts: partsOf(cell), widths, isWord: cell.value === null }
    })
    return { ...table.rows[place], row, cells }
  })
)
const above = computed(() => Math.min(rows.value[0] ?? 0, table.rows.length))
const below = computed(() => table.rows.length - above.value - rows.value.length)

function sortOf(key?: string): 'ascending' | 'descending' | undefined {
  if (!order.value || order.value.key !== key) return undefined
  return order.value.isFalling ? 'descending' : 'ascending'
}

/** Rising, falling, and then as in the data again. */
function sortBy(key?: string): void {
  order.value = sortOf(key) === 'descending' ? undefined : { key, isFalling: sortOf(key) === 'ascending' }
  scroller.value?.scrollTo({ top: 0 })
}
</script>

<template>
  <div ref="scroller" class="scroller" tabindex="0" role="group" :aria-label="`${label}, scrolling`" @scroll="onScroll">
    <table :aria-label="label" :aria-rowcount="table.rows.length + 1" :style="{ '--row': `${ROW_HEIGHT}px` }">
      <thead>
        <tr aria-rowindex="1" :style="{ height: `${HEADER}px` }">
          <th scope="col" class="label" :aria-sort="sortOf()">
            <button type="button" class="sort" title="Click to sort." @click="sortBy()">
              {{ table.heading }}
              <span v-if="table.rows.length > FEW_ROWS" class="muted">({{ grouped(table.rows.length) }})</span>
              <component :is="order?.isFalling ? ArrowDown : ArrowUp" v-if="sortOf()" aria-hidden="true" />
            </button>
          </th>
          <th v-for="{ column, widths } in columns" :key="column.key" scope="col" :aria-sort="sortOf(column.key)">
            <div class="row" :style="{ minWidth: `${widths.total + 0.5}ch` }">
              <button type="button" class="sort" title="Click to sort." @click="sortBy(column.key)">
                <MathText v-if="column.latex" :text="`$${column.latex}$`" :plain="column.name" />
                <template v-else>{{ column.name }}</template>
                <span v-if="column.unit" class="muted">({{ tidyUnit(column.unit) }})</span>
                <component :is="order?.isFalling ? ArrowDown : ArrowUp" v-if="sortOf(column.key)" aria-hidden="true" />
              </button>
              <slot name="head" :column />
            </div>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr aria-hidden="true" :style="{ height: `${above * ROW_HEIGHT}px` }" />
        <tr v-for="({ row, label: name, warnings, cells }, n) in shown" :key="n" class="line" :aria-rowindex="row + 2">
          <th scope="row" class="label" :title="[name, ...warnings].join('\n')">
            <div class="row" :style="{ width: `${labelWidth}ch` }">
              <span class="clipped">{{ name }}</span>
              <TriangleAlert v-if="warnings.length > 0" role="img" aria-label="has a warning" :aria-hidden="false" />
            </div>
          </th>
          <td v-for="({ text, parts, widths, isWord }, c) in cells" :key="c" :class="{ muted: isWord }">
            <template v-if="parts">
              <span v-for="(part, p) in parts" :key="p" :style="{ width: `${widths.parts[p]}ch` }">{{ part }}</span>
            </template>
            <template v-else>{{ text }}</template>
          </td>
        </tr>
        <tr aria-hidden="true" :style="{ height: `${below * ROW_HEIGHT}px` }" />
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.scroller {
  align-self: flex-start;
  max-width: 100%;
  max-height: max(124px, 41vh - 146px);
  overflow: auto;
  overflow-anchor: none;
  /* Scrolling must not repaint the figure. */
  will-change: transform;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
table {
  border-spacing: 0;
  font-variant-numeric: tabular-nums;
}
th,
td {
  padding: 0 7px;
  font-weight: inherit;
  text-align: center;
  white-space: pre;
  user-select: text;
}
thead th {
  position: sticky;
  top: 0;
  z-index: 1;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
  white-space: nowrap;
}
thead .row {
  justify-content: center;
  gap: 4px;
}
.label {
  position: sticky;
  left: 0;
  padding-right: 0;
  text-align: left;
}
thead .label {
  z-index: 2;
}
.line {
  height: var(--row);
}
.line > * {
  background: var(--surface);
}
.line:hover > * {
  background: var(--hover);
}
.line .lucide {
  color: var(--warning);
}
td > span {
  display: inline-flex;
}
td > span:first-child {
  justify-content: flex-end;
}
.sort {
  display: flex;
  flex: none;
  align-items: center;
  gap: 4px;
  height: 24px;
  padding: 0;
  border: 0;
  background: none;
}
.sort svg {
  max-width: none;
}
</style>

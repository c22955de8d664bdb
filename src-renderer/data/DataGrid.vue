<script setup lang="ts">
import { computed, nextTick, ref, useId, useTemplateRef } from 'vue'
import { isBehind, stalenessOfTable } from '@shared/project/live/chain'
import { keyMade, SETTING } from '@shared/project/live/schema'
import { blockText } from '@shared/project/pasted-block'
import { type Column, isComputed, rowCount, type Table } from '@shared/project/project'
import { cellText } from '@shared/project/table-edits'
import { useDocument } from '../state/document'
import { useNotices } from '../state/notices'
import { ROW_HEIGHT, useVirtualRows } from '../ui/virtual-rows'
import { useWindowEvents } from '../ui/window-events'
import { clearCells, pasteCells, typeCell } from './grid-edits'
import { type NumberText, numberTextOf } from './result-text'
import { boundsOf, movedBy, type Place, type Selection, selectionAt, within } from './selection'

const { table } = defineProps<{ table: Table }>()
const selection = defineModel<Selection>({ required: true })

/** In pixels. */
const [HEADER, GUTTER, WIDTH] = [42, 68, 128]
const id = useId()
const scroller = useTemplateRef('scroller')
const field = useTemplateRef('field')
/** One more than the table has, to type into. */
const rowsShown = computed(() => rowCount(table) + 1)
const { extent, rows, shift, size, left, onScroll, reveal } = useVirtualRows(scroller, () => rowsShown.value, HEADER)
const columns = computed(() => {
  const first = Math.floor(left.value / WIDTH)
  return table.columns.slice(first, first + Math.ceil(size.value.width / WIDTH) + 1).map((column, n) => ({
    column,
    index: first + n,
    numberText: numberTextOf(table, column),
    isStale: isBehind(useDocument().project, column.id),
    isResult: table.origin?.columns.some((made, place) => made.id === column.id && keyMade(made, place) !== SETTING),
    style: { left: `${GUTTER + (first + n) * WIDTH - left.value}px` }
  }))
})
const bounds = computed(() => boundsOf(selection.value))
const cursor = computed(() => selection.value.cursor)
const excluded = computed(() => new Set(table.excluded))
const draft = ref<string>()
/** After a run of Tabs, Enter goes back to the column where it began. */
let homeColumn: number | undefined

const isSelected = (row: number, column: number): boolean =>
  row >= bounds.value.top && row <= bounds.value.bottom && column >= bounds.value.left && column <= bounds.value.right
const isCursor = (row: number, column: number): boolean => row === cursor.value.row && column === cursor.value.column
const shown = (column: Column, row: number, numberText: NumberText): string =>
  Number.isFinite(column.values[row]) ? numberText(row) : cellText(column, row)

function roleOf({ unit, errorOf, formula, calibration }: Column): string {
  const reading = table.columns.find((other) => other.id === calibration?.reading)
  const owner = table.columns.find((other) => other.id === errorOf)
  return [unit, owner && `error of ${owner.name}`, formula && `= ${formula}`, reading && `from ${reading.name}`]
    .filter(Boolean)
    .join(' · ')
}

function moveTo(place: Place, extend = false): void {
  const next = within(place, rowsShown.value, table.columns.length)
  selection.value = extend ? { ...selection.value, cursor: next } : selectionAt(next.row, next.column)
  reveal(next.row)
  scroller.value?.scrollTo({
    left: Math.min(next.column * WIDTH, Math.max(left.value, GUTTER + (next.column + 1) * WIDTH - size.value.width))
  })
}

/** A row of −1 is the header, and a column of −1 the row numbers. */
function point(event: MouseEvent, row: number, column: number, extend: boolean): void {
  if (event.buttons !== 1 || event.target === field.value) return
  if (draft.value !== undefined) finish()
  homeColumn = undefined
  const anchor = extend ? selection.value.anchor : { row, column }
  selection.value = {
    anchor: {
      row: row < 0 ? Math.max(0, rowCount(table) - 1) : Math.max(0, anchor.row),
      column: column < 0 ? table.columns.length - 1 : Math.max(0, anchor.column)
    },
    cursor: { row: Math.max(0, row), column: Math.max(0, column) }
  }
}

async function begin(text = cellText(table.columns[cursor.value.column], cursor.value.row)): Promise<void> {
  moveTo(cursor.value)
  draft.value = text
  await nextTick()
  field.value?.focus()
}

function finish(isKept = true): void {
  const text = draft.value
  draft.value = undefined
  if (text !== undefined && isKept && text !== cellText(table.columns[cursor.value.column], cursor.value.row))
    typeCell(cursor.value, text)
}

async function onFieldKey(event: KeyboardEvent): Promise<void> {
  const { row, column } = cursor.value
  const back = event.shiftKey ? -1 : 1
  const next = {
    Enter: { row: row + back, column: homeColumn ?? column },
    Tab: { row, column: column + back },
    ArrowDown: { row: row + 1, column },
    ArrowUp: { row: row - 1, column },
    Escape: { row, column }
  }[event.key]
  if (!next) return
  event.preventDefault()
  homeColumn = event.key === 'Tab' ? (homeColumn ?? column) : undefined
  finish(event.key !== 'Escape')
  scroller.value?.focus()
  await nextTick()
  moveTo(next)
}

function onKey(event: KeyboardEvent): unknown {
  if (event.target === field.value) return onFieldKey(event)
  const isCommand = event.ctrlKey || event.metaKey
  const moved = movedBy(event, cursor.value, rows.value.length - 2)
  if (moved) moveTo(moved, event.shiftKey)
  else if (event.key === 'Enter' && !isCommand && homeColumn !== undefined)
    moveTo({ row: cursor.value.row + 1, column: homeColumn })
  else if ((event.key === 'Enter' && !isCommand) || event.key === 'F2') void begin()
  else if (event.key === 'Delete' || event.key === 'Backspace') clearCells(table, selection.value)
  else if (isCommand && event.key === 'a')
    selection.value = {
      anchor: { row: Math.max(0, rowCount(table) - 1), column: table.columns.length - 1 },
      cursor: { row: 0, column: 0 }
    }
  else if (event.key.length === 1 && !isCommand) void begin(event.key)
  else return
  if (moved || event.key === 'Enter') homeColumn = undefined
  event.preventDefault()
}

function onClipboard(event: ClipboardEvent): unknown {
  if (event.target === field.value) return
  event.preventDefault()
  const { top, bottom, left: first, right } = bounds.value
  if (event.type === 'paste')
    return pasteCells(table, selection.value, event.clipboardData?.getData('text/plain') ?? '')
  const copied = table.columns.slice(first, right + 1)
  const staleness = stalenessOfTable(useDocument().project, { columns: copied })
  if (staleness) return useNotices().tell(`Nothing was copied. ${staleness}`, 'error')
  event.clipboardData?.setData('text/plain', blockText(copied, top, bottom))
  if (event.type === 'cut') clearCells(table, selection.value)
}

/** Clipboard events go to the text selection, not to the focused element. */
useWindowEvents(['copy', 'cut', 'paste'], (event) => document.activeElement === scroller.value && onClipboard(event))
</script>

<template>
  <div
    ref="scroller"
    class="grid"
    role="grid"
    tabindex="0"
    :aria-label="`Table ${table.name}`"
    :aria-rowcount="rowsShown + 1"
    :aria-colcount="table.columns.length + 1"
    aria-multiselectable="true"
    :aria-activedescendant="rows.includes(cursor.row) ? id : undefined"
    @scroll="onScroll"
    @keydown="onKey"
  >
    <div
      role="presentation"
      :style="{ height: `${extent}px`, width: `${GUTTER + table.columns.length * WIDTH}px`, minWidth: '100%' }"
    >
      <div
        role="rowgroup"
        class="pane"
        :style="{
          width: `${size.width}px`,
          height: `${size.height}px`,
          '--width': `${WIDTH}px`,
          '--gutter': `${GUTTER}px`
        }"
      >
        <div role="row" class="line head" aria-rowindex="1" :style="{ height: `${HEADER}px` }">
          <div role="columnheader" class="gutter"><span class="unseen">Row</span></div>
          <div
            v-for="{ column, index, style } in columns"
            :key="column.id"
            role="columnheader"
            class="cell"
            :class="{ touched: index >= bounds.left && index <= bounds.right }"
            :aria-colindex="index + 2"
            :style
            :title="column.name"
            @mousedown="point($event, -1, index, $event.shiftKey)"
            @mouseenter="point($event, -1, index, true)"
          >
            <b class="clipped">{{ column.name }}</b>
            <span class="clipped muted small">{{ roleOf(column) }}</span>
          </div>
        </div>
        <div
          v-for="(row, n) in rows"
          :key="n"
          role="row"
          class="line"
          :class="{ excluded: excluded.has(row) }"
          :aria-rowindex="row + 2"
          :style="{ height: `${ROW_HEIGHT}px`, top: `${HEADER + n * ROW_HEIGHT - shift}px` }"
        >
          <div
            role="rowheader"
            class="gutter muted"
            :class="{ touched: row >= bounds.top && row <= bounds.bottom }"
            @mousedown="point($event, row, -1, $event.shiftKey)"
            @mouseenter="point($event, row, -1, true)"
          >
            {{ row < rowCount(table) ? row + 1 : '+' }}<span v-if="excluded.has(row)" class="unseen">, excluded</span>
          </div>
          <div
            v-for="{ column, index, style, isStale, isResult, numberText } in columns"
            :id="isCursor(row, index) ? id : undefined"
            :key="column.id"
            role="gridcell"
            class="cell clipped"
            :class="{
              cursor: isCursor(row, index),
              text: Number.isNaN(column.values[row]),
              computed: isComputed(column) || isResult,
              stale: isStale
            }"
            :aria-selected="isSelected(row, index)"
            :aria-colindex="index + 2"
            :style
            @mousedown="point($event, row, index, $event.shiftKey)"
            @mouseenter="point($event, row, index, true)"
            :title="isResult ? cellText(column, row) : undefined"
            @dblclick="begin()"
          >
            {{ shown(column, row, numberText) }}
          </div>
        </div>
        <input
          v-if="draft !== undefined"
          ref="field"
          v-model="draft"
          class="input editor numeric"
          aria-label="Cell"
          data-edited="true"
          :style="{
            top: `${HEADER + (cursor.row - rows[0]) * ROW_HEIGHT - shift}px`,
            left: `${GUTTER + cursor.column * WIDTH - left}px`,
            height: `${ROW_HEIGHT}px`
          }"
          @blur="finish()"
        />
      </div>
    </div>
  </div>
</template>

<style scoped>
.editor {
  position: absolute;
  width: var(--width);
  border-radius: 0;
  text-align: right;
}
.cell.text {
  color: var(--muted);
  text-align: left;
}
.cell.computed {
  background: var(--panel);
}
.cell[aria-selected='true'],
.head .cell.touched,
.gutter.touched {
  background: var(--accent-soft);
}
.grid:focus-visible {
  outline: none;
}
.cell.cursor {
  box-shadow: inset 0 0 0 1px var(--accent);
}
.grid:focus .cell.cursor {
  box-shadow: inset 0 0 0 2px var(--accent);
}
.excluded > * {
  color: var(--muted);
  text-decoration: line-through;
}
</style>

<script setup lang="ts">
import { computed, type CSSProperties, shallowRef, useTemplateRef, watch } from 'vue'
import { type Area, columnLetters, covers, hull, parseRange, rangeName } from '@shared/table/area'
import type { ImportedBlock, ImportedTable } from '@shared/table/table'
import { count } from '@shared/words'
import { linesOf, placeOf, SHEET } from './sheet-geometry'

/** The cells as they stand in the file, with the blocks outlined. A click opens a block, and a drag makes one. */
const { preview, blocks } = defineProps<{ preview: ImportedTable['preview']; blocks: ImportedBlock[] }>()
const emit = defineEmits<{ open: [block: string] }>()
const scroller = useTemplateRef('scroller')
const sheet = useTemplateRef('sheet')
const lines = computed(() => linesOf(preview))
const width = computed(() => Math.max(1, ...preview.map(({ cells }) => cells.length)))
const outlines = computed(() => blocks.map((block) => ({ ...block, area: parseRange(block.range) })))
const anchor = shallowRef<Area>()
const pointed = shallowRef<Area>()
const dragged = computed(() => {
  const area = anchor.value && pointed.value && hull(anchor.value, pointed.value)
  return area && rangeName(area).includes(':') ? area : undefined
})
const hovered = computed(() => (dragged.value ? undefined : blockAt(pointed.value)))

function blockAt(cell: Area | undefined): ImportedBlock | undefined {
  return cell && outlines.value.find(({ area }) => covers(area, cell))
}

function cellAt({ clientX, clientY }: PointerEvent): Area | undefined {
  const box = sheet.value?.getBoundingClientRect()
  if (!box || lines.value.length === 0) return undefined
  const place = (offset: number, size: number, length: number): number =>
    Math.min(length - 1, Math.max(0, Math.floor(offset / size)))
  const { row } = lines.value[place(clientY - box.top - SHEET.row, SHEET.row, lines.value.length)]
  const column = place(clientX - box.left - SHEET.gutter, SHEET.column, width.value)
  return { top: row, bottom: row, left: column, right: column }
}

function styleOf(area: Area): CSSProperties {
  const place = placeOf(lines.value, width.value, area)
  if (!place) return { display: 'none' }
  return Object.fromEntries(Object.entries(place).map(([side, size]) => [side, `${size}px`]))
}

function press(event: PointerEvent): void {
  if (event.button !== 0) return
  anchor.value = cellAt(event)
  pointed.value = anchor.value
  sheet.value?.setPointerCapture(event.pointerId)
}

/** A drag past the edge scrolls on. */
function move(event: PointerEvent): void {
  pointed.value = cellAt(event)
  const box = anchor.value && scroller.value?.getBoundingClientRect()
  if (!box) return
  const beyond = (at: number, from: number, to: number): number => Math.min(0, at - from) + Math.max(0, at - to)
  scroller.value?.scrollBy(beyond(event.clientX, box.left, box.right), beyond(event.clientY, box.top, box.bottom))
}

function release(): void {
  if (!anchor.value) return
  const clicked = hovered.value?.role === 'opened' ? undefined : hovered.value?.cell
  const block = dragged.value ? rangeName(dragged.value) : clicked
  anchor.value = undefined
  if (block) emit('open', block)
}

function showOpened(): void {
  const opened = outlines.value.find(({ role }) => role === 'opened')
  const place = opened && placeOf(lines.value, width.value, opened.area)
  const view = scroller.value
  if (!place || !view) return
  const isAway = (at: number, from: number, size: number): boolean => at < from || at > from + size - 3 * SHEET.row
  if (isAway(place.top - SHEET.row, view.scrollTop, view.clientHeight)) view.scrollTop = place.top - 3 * SHEET.row
  if (isAway(place.left - SHEET.gutter, view.scrollLeft, view.clientWidth))
    view.scrollLeft = place.left - 2 * SHEET.gutter
}

watch([scroller, () => blocks], showOpened, { flush: 'post' })
</script>

<template>
  <div ref="scroller" class="scroller" tabindex="0" role="group" aria-label="The file as it is">
    <div
      ref="sheet"
      class="sheet"
      :class="{ opens: hovered && hovered.role !== 'opened' }"
      :style="{ '--row': `${SHEET.row}px`, width: `${SHEET.gutter + width * SHEET.column}px` }"
      @pointerdown="press"
      @pointermove="move"
      @pointerup="release"
      @pointercancel="anchor = undefined"
      @pointerleave="pointed = anchor && pointed"
    >
      <div
        v-for="block in outlines"
        :key="block.range + block.role"
        class="outline"
        :class="[block.role, { hovered: block === hovered }]"
        :style="styleOf(block.area)"
        :data-range="block.range"
      />
      <div v-if="dragged" class="outline dragged" :style="styleOf(dragged)" />
      <table class="small">
        <thead>
          <tr>
            <td :style="{ width: `${SHEET.gutter}px` }" />
            <th v-for="n in width" :key="n" scope="col">{{ columnLetters(n - 1) }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ row, cells, folded, comment } in lines" :key="row">
            <th scope="row">{{ folded ? '⋮' : row + 1 }}</th>
            <td v-if="folded" class="fold muted" :colspan="width">{{ count(folded, 'more row') }}</td>
            <td v-if="comment !== undefined" class="muted" :colspan="width">{{ comment }}</td>
            <td v-for="(text, n) in cells" :key="n" :class="{ number: /^[-+−]?[\d.]/.test(text) }">
              {{ text }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.scroller {
  flex: 1;
  min-height: 0;
  overflow: auto;
}
.sheet {
  position: relative;
  cursor: cell;
  user-select: none;
}
.opens {
  cursor: pointer;
}
table {
  width: 100%;
  border-spacing: 0;
  table-layout: fixed;
}
th,
td {
  box-sizing: border-box;
  height: var(--row);
  padding: 0 6px;
  overflow: hidden;
  box-shadow: inset -1px -1px var(--line);
  line-height: 1;
  white-space: nowrap;
  text-overflow: ellipsis;
}
th,
thead td {
  position: sticky;
  z-index: 2;
  left: 0;
  background: var(--panel);
  color: var(--muted);
  font-weight: 400;
}
tbody th {
  padding: 0;
}
thead :is(th, td) {
  z-index: 3;
  top: 0;
}
thead th {
  left: auto;
}
thead td {
  z-index: 4;
}
tbody td {
  position: relative;
}
.number {
  font-variant-numeric: tabular-nums;
  text-align: right;
}
.fold {
  font-style: italic;
}
.outline {
  position: absolute;
  pointer-events: none;
}
/* The fill lies under the cells, and the frame over their lines. */
.outline::after {
  position: absolute;
  z-index: 1;
  border: 1px dashed var(--muted);
  border-radius: 3px;
  content: '';
  inset: -1px 0 0 -1px;
}
.table::after {
  border: 1px solid var(--accent);
}
.opened::after {
  border: 2px solid var(--accent);
}
.opened {
  background: var(--accent-soft);
}
.hovered:not(.opened) {
  background: var(--hover);
}
.dragged::after {
  border: 2px dashed var(--accent);
}
.dragged {
  background: var(--hover);
}
</style>

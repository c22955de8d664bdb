<script setup lang="ts">
import { ArrowDown, ArrowUp, CircleX, TriangleAlert } from '@lucide/vue'
import { computed, shallowRef, useId, useTemplateRef, watch } from 'vue'
import type { Overview, Page } from '@shared/batch/results'
import { FLAG_HELP } from '@shared/batch/words'
import { numberText } from '@shared/figure/rounding'
import { clamp } from '@shared/numeric/arrays'
import { grouped } from '@shared/words'
import { call } from '../state/bridge'
import { ROW_HEIGHT, useVirtualRows } from '../ui/virtual-rows'
import { type ColumnWords, columnWords } from './column-words'
import { useBatchResults } from './results'

const { folder, overview } = defineProps<{ folder: string; overview: Overview }>()
const results = useBatchResults()

/** In pixels. */
const [HEADER, GUTTER, WIDTH] = [40, 170, 118]
/** Rows are fetched in windows that reach this far past what is in sight. */
const MARGIN = 60
const id = useId()
const order = shallowRef<{ column: string; isFalling: boolean }>()
/** `from` is -1 until the first page has come. */
const page = shallowRef<Page & { from: number }>({ total: 0, rows: [], from: -1 })
const scroller = useTemplateRef('scroller')
const { extent, rows, shift, size, left, onScroll, reveal } = useVirtualRows(scroller, () => page.value.total, HEADER)
/** The estimates first, since those are what one looks for. */
const ordered = computed(() => {
  const first = [...overview.config.quantities.flatMap((name) => [name, `${name}_error`]), 'gamma']
  return [...new Set([...first.filter((name) => overview.columns.includes(name)), ...overview.columns])]
})
const columns = computed(() => {
  const first = Math.floor(left.value / WIDTH)
  return ordered.value.slice(first, first + Math.ceil(size.value.width / WIDTH) + 1).map((name, n) => ({
    name,
    words: headerOf(name),
    index: overview.columns.indexOf(name),
    place: first + n + 2,
    style: { left: `${GUTTER + (first + n) * WIDTH - left.value}px` }
  }))
})
const nameColumn = computed(() => ({
  name: 'name',
  words: { subject: `Name (${grouped(page.value.total)})`, detail: '', help: '' },
  place: 1,
  style: undefined
}))
const from = computed(() => Math.max(0, MARGIN * (Math.floor((rows.value[0] ?? 0) / MARGIN) - 1)))
const shown = computed(() =>
  rows.value.map((place) => ({
    place,
    row: page.value.rows.at(place < page.value.from ? Infinity : place - page.value.from)
  }))
)
const selected = computed(() => shown.value.find(({ row }) => row && row.index === results.row?.index)?.place)

watch([() => results.filter, order], () => scroller.value?.scrollTo({ top: 0 }))
watch(
  [() => results.filter, order, from],
  async ([filter, sorted, first]) =>
    (page.value = {
      ...(await call('batch:page', { folder, filter, order: sorted, from: first, count: 5 * MARGIN }, 'batch page')),
      from: first
    }),
  { immediate: true }
)

function headerOf(name: string): ColumnWords {
  const words = columnWords(overview.config, name)
  if (results.hasShortNames) return { ...words, subject: name, detail: '' }
  return { ...words, help: `${words.help} In files and in the filter it is ${name}.` }
}

const sortOf = (column: string): 'ascending' | 'descending' | undefined =>
  order.value?.column === column ? (order.value.isFalling ? 'descending' : 'ascending') : undefined
const sortBy = (column: string): void =>
  void (order.value = { column, isFalling: sortOf(column) ? !order.value?.isFalling : column !== 'name' })

/** Where the keys have led, which is ahead of the selection while its row is being refitted. */
let heading: number | undefined
watch([() => results.filter, order], () => (heading = undefined))

async function step(by: number): Promise<void> {
  if (page.value.total === 0) return
  const start = heading ?? selected.value
  const place = clamp(
    start === undefined && Math.abs(by) === 1 ? (rows.value[0] ?? 0) : (start ?? rows.value[0] ?? 0) + by,
    0,
    page.value.total - 1
  )
  reveal(place)
  heading = place
  try {
    const request = { folder, filter: results.filter, order: order.value, from: place, count: 1 }
    const row = page.value.rows[place - page.value.from] ?? (await call('batch:page', request, 'batch step')).rows[0]
    if (heading === place) await results.select(row.index)
  } finally {
    if (heading === place) heading = undefined
  }
}
</script>

<template>
  <div
    ref="scroller"
    class="grid"
    role="grid"
    tabindex="0"
    aria-label="Summary"
    :aria-rowcount="page.total + 1"
    :aria-colcount="ordered.length + 1"
    :aria-activedescendant="selected === undefined ? undefined : id"
    @scroll="onScroll"
    @keydown.down.prevent="step(1)"
    @keydown.up.prevent="step(-1)"
    @keydown.page-down.prevent="step(Math.max(2, rows.length - 2))"
    @keydown.page-up.prevent="step(-Math.max(2, rows.length - 2))"
    @keydown.home.prevent="step(-Infinity)"
    @keydown.end.prevent="step(Infinity)"
  >
    <div
      role="presentation"
      :style="{ height: `${extent}px`, width: `${GUTTER + ordered.length * WIDTH}px`, minWidth: '100%' }"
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
          <div
            v-for="{ name, words, place, style } in [nameColumn, ...columns]"
            :key="name"
            role="columnheader"
            :class="style ? 'cell' : 'gutter'"
            :aria-colindex="place"
            :aria-sort="sortOf(name)"
            :style
          >
            <button type="button" class="sort" :title="`${words.help} Click to sort.`.trim()" @click="sortBy(name)">
              <span class="lines">
                <b class="clipped">{{ words.subject }}</b>
                <span v-if="words.detail" class="clipped muted small">{{ words.detail }}</span>
              </span>
              <component :is="order?.isFalling ? ArrowDown : ArrowUp" v-if="sortOf(name)" aria-hidden="true" />
            </button>
          </div>
        </div>
        <div v-if="page.total === 0 && page.from >= 0" role="row" class="line none muted">
          <div role="gridcell">No row passes the filter.</div>
        </div>
        <div
          v-for="({ place, row }, n) in shown"
          :id="place === selected ? id : undefined"
          :key="n"
          role="row"
          class="line"
          :aria-rowindex="place + 2"
          :aria-selected="place === selected"
          :style="{ height: `${ROW_HEIGHT}px`, top: `${HEADER + n * ROW_HEIGHT - shift}px` }"
          @click="row && results.select(row.index)"
        >
          <div role="rowheader" class="gutter row" :title="row && `${row.name}\n${FLAG_HELP[row.flag]}`.trim()">
            <span class="grow clipped">{{ row?.name ?? '…' }}</span>
            <component
              :is="row.flag === 'failed' ? CircleX : TriangleAlert"
              v-if="row?.flag"
              :class="row.flag"
              role="img"
              :aria-label="row.flag"
            />
          </div>
          <div
            v-for="{ name, index, place: column, style } in columns"
            :key="name"
            role="gridcell"
            class="cell clipped"
            :aria-colindex="column"
            :style
          >
            {{ row && Number.isFinite(row.values[index]) ? numberText(row.values[index]) : '' }}
          </div>
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.none {
  top: 50%;
  text-align: center;
}
.grid .gutter {
  padding-left: 10px;
  text-align: left;
}
.grid .head :is(.cell, .gutter) {
  padding: 0;
}
.grid .head :is(.cell, .gutter) > .sort {
  display: flex;
  align-items: center;
  justify-content: end;
  gap: 2px;
  width: 100%;
  height: 100%;
  padding: 0 8px 0 10px;
  border: 0;
  background: none;
}
.grid .head .gutter > button.sort {
  justify-content: start;
}
.lines {
  display: grid;
  min-width: 0;
  line-height: 16px;
  text-align: right;
}
[aria-selected='true'] > * {
  background: var(--accent-soft);
}
.gutter > .lucide {
  color: var(--warning);
}
.gutter > .at-limit {
  color: var(--muted);
}
.gutter > .failed {
  color: var(--danger);
}
</style>

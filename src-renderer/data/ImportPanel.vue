<script setup lang="ts">
import { computed } from 'vue'
import { baseName } from '@shared/file-name'
import type { Table } from '@shared/project/project'
import { parseRange } from '@shared/table/area'
import type { ImportedBlock, ImportOptions } from '@shared/table/table'
import { useNotices } from '../state/notices'
import { importDetails, reload } from '../state/project-files'
import UiButton from '../ui/UiButton.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'
import TableNotes from './TableNotes.vue'

const { table, source } = defineProps<{ table: Table; source: NonNullable<Table['source']> }>()
const details = computed(() => importDetails.get(table.id))
const CHOICES = {
  separator: {
    label: 'Separator',
    options: { comma: 'Comma', semicolon: 'Semicolon', tab: 'Tab', spaces: 'Spaces', pipe: 'Bar', none: 'None' }
  },
  quantitiesIn: { label: 'Quantities in', options: { columns: 'Columns', rows: 'Rows' } },
  decimal: { label: 'Decimal mark', options: { point: 'Point', comma: 'Comma' } },
  encoding: {
    label: 'Encoding',
    options: {
      'utf-8': 'UTF-8',
      'utf-16le': 'UTF-16',
      'windows-1252': 'Western',
      'windows-1250': 'Central European',
      'windows-1251': 'Cyrillic',
      'windows-1253': 'Greek',
      macintosh: 'Mac Roman',
      cp437: 'DOS',
      shift_jis: 'Japanese',
      gb18030: 'Chinese',
      'euc-kr': 'Korean'
    }
  }
}
const choices = computed(() =>
  (details.value?.sheets.length
    ? (['quantitiesIn', 'decimal'] as const)
    : (['quantitiesIn', 'separator', 'decimal', 'encoding'] as const)
  ).map((key) => {
    const { label, options }: { label: string; options: Record<string, string> } = CHOICES[key]
    const detected = source.options[key] ? undefined : details.value?.used[key]
    return { key, label, options: { '': detected ? `Auto: ${options[detected] ?? detected}` : 'Auto', ...options } }
  })
)
const tables = computed(() =>
  (details.value?.blocks ?? []).filter(({ role }) => role === 'opened' || role === 'table').sort(inReadingOrder)
)
const opened = computed(() => tables.value.find(({ role }) => role === 'opened'))

function inReadingOrder(a: ImportedBlock, b: ImportedBlock): number {
  const [first, second] = [a, b].map(({ range }) => parseRange(range))
  return first.top - second.top || first.left - second.left
}

/** Only what the user changed is passed on, so that everything else is detected anew. */
function override(changed: ImportOptions): void {
  const { block, quantitiesIn } = details.value?.used ?? {}
  // A direction, a range and a header row are meant for the block on show, turned or not.
  const isPlaced = changed.range || changed.headerRow !== undefined
  const shown = isPlaced ? { block, quantitiesIn } : 'quantitiesIn' in changed ? { block } : {}
  reload(table.id, { ...shown, ...changed }).catch(useNotices().fail)
}
</script>

<template>
  <aside class="side import" aria-label="Import">
    <UiSection v-if="!details" title="Import">
      <p class="muted">This table was read from {{ baseName(source.path) }}.</p>
      <UiButton label="Read it again" @click="reload(table.id)" />
    </UiSection>
    <UiSection v-else title="Import">
      <UiSelect
        v-if="details.sheets.length"
        label="Sheet"
        :value="source.options.sheet ?? details.used.sheet"
        :options="details.sheets.map((name) => [name, name] as const)"
        @choose="override({ sheet: $event })"
      />
      <UiSelect
        v-if="tables.length > 1"
        label="Table"
        :value="opened?.cell"
        :options="tables.map(({ cell, range, label }) => [cell, `${range}  ${label}`] as const)"
        @choose="override({ block: $event })"
      />
      <UiText
        label="Cell range"
        :value="source.options.range"
        :placeholder="details.used.range"
        :commit="(range) => override({ range: range.trim() || undefined })"
      />
      <UiNumber
        label="Header row"
        help="0 where the columns have no names."
        whole
        :min="0"
        :value="source.options.headerRow"
        :placeholder="String(details.used.headerRow ?? '')"
        :commit="(headerRow) => override({ headerRow })"
      />
      <UiSelect
        v-for="{ key, label, options } in choices"
        :key
        :label
        :value="source.options[key] ?? ''"
        :options
        @choose="override({ [key]: $event || undefined })"
      />
    </UiSection>
    <UiSection v-if="table.notes.length" title="Notes">
      <TableNotes :table />
    </UiSection>
  </aside>
</template>

<style scoped>
.import {
  --label: 88px;
  width: 290px;
}
/* In so narrow a panel, a note's buttons go under its text. */
.import :deep(.callout) {
  position: relative;
  flex-wrap: wrap;
  gap: 4px 6px;
}
.import :deep(.callout > .lucide) {
  display: none;
}
.import :deep(.callout p) {
  flex-basis: 100%;
  padding-right: 22px;
}
.import :deep(.callout .icon) {
  position: absolute;
  top: 2px;
  right: 2px;
}
</style>

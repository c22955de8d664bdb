<script setup lang="ts">
import { computed } from 'vue'
import { baseName } from '@shared/file-name'
import type { Table } from '@shared/project/project'
import { columnLetters, type ImportOptions } from '@shared/table/table'
import { useNotices } from '../state/notices'
import { importDetails, reload } from '../state/project-files'
import UiButton from '../ui/UiButton.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'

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
const width = computed(() => Math.max(0, ...(details.value?.preview.map((row) => row.length) ?? [])))

/** Only what the user changed is passed on, so that everything else is detected anew. */
function override(changed: ImportOptions): void {
  // A range or a header row is meant for the table as the preview shows it, turned or not.
  const shown =
    changed.range || changed.headerRow !== undefined ? { quantitiesIn: details.value?.used.quantitiesIn } : {}
  reload(table.id, { ...shown, ...changed }).catch(useNotices().fail)
}
</script>

<template>
  <section class="import" aria-label="Import">
    <div v-if="!details" class="row">
      <p class="muted">This table was read from {{ baseName(source.path) }}.</p>
      <UiButton label="Read it again" @click="reload(table.id)" />
    </div>
    <template v-else>
      <div class="stack options">
        <UiSelect
          v-if="details.sheets.length"
          label="Sheet"
          :value="source.options.sheet ?? details.used.sheet"
          :options="details.sheets.map((name) => [name, name] as const)"
          @choose="override({ sheet: $event })"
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
      </div>
      <div class="card preview" tabindex="0" role="group" aria-label="The file as it is">
        <table class="small">
          <tr>
            <td />
            <th v-for="n in width" :key="n" scope="col">{{ columnLetters(n - 1) }}</th>
          </tr>
          <tr
            v-for="(row, r) in details.preview"
            :key="r"
            :class="{ header: details.previewFrom + r + 1 === details.used.headerRow }"
          >
            <th scope="row">{{ details.previewFrom + r + 1 }}</th>
            <td v-for="n in width" :key="n" class="clipped">{{ row[n - 1] }}</td>
          </tr>
        </table>
      </div>
    </template>
  </section>
</template>

<style scoped>
.import {
  display: flex;
  flex: none;
  gap: 12px;
  padding: 10px;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
.options {
  flex: none;
  width: 260px;
}
.preview {
  flex: 1;
  height: 170px;
  overflow: auto;
}
table {
  border-collapse: collapse;
}
th,
td {
  max-width: 200px;
  padding: 1px 7px;
  border: solid var(--line);
  border-width: 0 1px 1px 0;
}
th {
  color: var(--muted);
  font-weight: 400;
}
.header td {
  background: var(--accent-soft);
}
</style>

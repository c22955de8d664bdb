<script setup lang="ts">
import { computed } from 'vue'
import type { Table } from '@shared/project/project'
import { useNotices } from '../state/notices'
import { importDetails, reload } from '../state/project-files'
import { openAllBlocks } from '../state/sheets'
import UiButton from '../ui/UiButton.vue'
import SheetView from './SheetView.vue'

const { table } = defineProps<{ table: Table }>()
const { fail } = useNotices()
const details = computed(() => importDetails.get(table.id))
const hasOthers = computed(() => details.value?.blocks.some(({ role }) => role === 'table'))
</script>

<template>
  <section v-if="details" class="panel" aria-label="Sheet">
    <SheetView
      :preview="details.preview"
      :blocks="details.blocks"
      @open="reload(table.id, { block: $event }).catch(fail)"
    />
    <div class="row foot">
      <p class="muted small grow">
        {{ hasOthers ? 'Click an outlined block to open it, or drag' : 'Drag' }} over cells to make a table of them.
      </p>
      <UiButton v-if="hasOthers" label="Open all tables" @click="openAllBlocks(table).catch(fail)" />
    </div>
  </section>
</template>

<style scoped>
.panel {
  display: flex;
  flex: 2 1 0;
  flex-direction: column;
  min-height: 0;
  border-bottom: 1px solid var(--line);
}
.foot {
  min-height: var(--control);
  padding: 4px 10px;
  border-top: 1px solid var(--line);
  background: var(--panel);
}
</style>

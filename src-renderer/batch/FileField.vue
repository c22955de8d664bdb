<script setup lang="ts">
import { X } from '@lucide/vue'
import { baseName } from '@shared/file-name'
import { call } from '../state/bridge'
import UiButton from '../ui/UiButton.vue'

const { label, several, commit } = defineProps<{
  label: string
  help?: string
  paths: readonly (string | undefined)[]
  several?: boolean
  optional?: boolean
  commit: (paths: string[]) => unknown
}>()

async function choose(): Promise<void> {
  const paths = await call('dialog:open', { kind: 'data', several, title: label })
  if (paths.length > 0) await commit(paths)
}
</script>

<template>
  <div class="field" :title="help">
    <span class="name" aria-hidden="true">{{ label }}</span>
    <div class="row">
      <button
        type="button"
        class="button file"
        :aria-label="`${label}: ${paths[0] ? baseName(paths[0]) : 'choose'}`"
        :title="paths.join('\n')"
        @click="choose"
      >
        <span class="clipped" :class="{ muted: !paths[0] }">{{
          paths.length > 1 ? `${paths.length} files` : paths[0] ? baseName(paths[0]) : 'Choose…'
        }}</span>
      </button>
      <UiButton v-if="optional && paths[0]" :label="`Remove ${label}`" :icon="X" icon-only @click="commit([])" />
    </div>
  </div>
</template>

<style scoped>
.file {
  flex: 1;
  justify-content: start;
  padding: 0 7px;
}
</style>

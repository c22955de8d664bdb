<script setup lang="ts">
import { ref } from 'vue'
import { exportAllFigures, exportFigure, figureOptions } from '../state/exports'
import { useWorkspace } from '../state/workspace'
import UiCheck from '../ui/UiCheck.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSelect from '../ui/UiSelect.vue'

const workspace = useWorkspace()
const isAll = ref(false)
const FORMATS = { pdf: 'PDF (vector, for print)', svg: 'SVG (vector, for editing)', png: 'PNG (pixels)' }
</script>

<template>
  <UiDialog
    title="Export figure"
    action="Export…"
    :confirm="() => (isAll ? exportAllFigures() : exportFigure(figureOptions.format))"
  >
    <UiSelect label="Format" :value="figureOptions.format" :options="FORMATS" @choose="figureOptions.format = $event" />
    <UiNumber
      v-if="figureOptions.format === 'png'"
      label="Resolution (dpi)"
      :value="figureOptions.dpi"
      whole
      :min="10"
      :max="4800"
      :commit="(dpi) => (figureOptions.dpi = dpi ?? 300)"
    />
    <UiCheck
      v-if="figureOptions.format === 'pdf'"
      label="Write a PNG preview beside it"
      :checked="figureOptions.preview"
      @toggle="figureOptions.preview = $event"
    />
    <UiCheck
      v-if="workspace.view !== 'batch'"
      label="All figures of the project, into one folder"
      :checked="isAll"
      @toggle="isAll = $event"
    />
  </UiDialog>
</template>

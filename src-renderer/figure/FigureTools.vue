<script setup lang="ts">
import { Hand, MoveHorizontal, RotateCcw, ZoomIn } from '@lucide/vue'
import type { FigureStyle } from '@shared/figure/style'
import UiButton from '../ui/UiButton.vue'
import type { Tool } from './gestures'
import { isZoomed, unzoomed } from './style-edits'

defineProps<{ look: FigureStyle; withRange?: boolean }>()
defineEmits<{ restyle: [label: string, style: FigureStyle] }>()
const tool = defineModel<Tool>({ required: true })
</script>

<template>
  <UiButton
    v-if="withRange"
    label="Drag a fit range"
    :icon="MoveHorizontal"
    icon-only
    :pressed="tool === 'range'"
    @click="tool = 'range'"
  />
  <UiButton label="Zoom" :icon="ZoomIn" icon-only :pressed="tool === 'zoom'" @click="tool = 'zoom'" />
  <UiButton label="Pan" :icon="Hand" icon-only :pressed="tool === 'pan'" @click="tool = 'pan'" />
  <UiButton
    label="Show everything"
    :icon="RotateCcw"
    icon-only
    :disabled="!isZoomed(look)"
    @click="$emit('restyle', 'Reset Zoom', unzoomed(look))"
  />
</template>

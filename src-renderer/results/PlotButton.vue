<script setup lang="ts">
import type { PlotKind } from '@shared/figure/style'
import type { Fit } from '@shared/project/project'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'

/** Shows another plot of the fit, and with a second click the fit again. */
defineProps<{ label: string; fit: Fit; plot: PlotKind }>()
const workspace = useWorkspace()
</script>

<template>
  <UiButton
    :label
    :pressed="fit.style.plot === plot"
    @click="workspace.setStyle('Plot', { ...fit.style, plot: fit.style.plot === plot ? undefined : plot })"
  />
</template>

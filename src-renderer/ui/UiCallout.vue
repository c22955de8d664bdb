<script setup lang="ts">
import { CircleX, Info, TriangleAlert } from '@lucide/vue'

const { tone = 'info' } = defineProps<{ text: string; tone?: 'info' | 'warning' | 'error' }>()
const ICONS = { info: Info, warning: TriangleAlert, error: CircleX }
</script>

<template>
  <div class="callout" :class="tone" :role="tone === 'error' ? 'alert' : 'status'">
    <component :is="ICONS[tone]" aria-hidden="true" />
    <p>{{ text }}</p>
    <slot />
  </div>
</template>

<script setup lang="ts">
import type { Component } from 'vue'

/** With `iconOnly`, the label is the tooltip and the name for a screen reader. */
const { pressed = undefined } = defineProps<{
  label: string
  icon?: Component
  iconOnly?: boolean
  kind?: 'primary' | 'quiet'
  pressed?: boolean
}>()
</script>

<template>
  <button
    type="button"
    class="button"
    :class="[kind, { 'icon quiet': iconOnly }]"
    :aria-label="iconOnly ? label : undefined"
    :title="iconOnly ? label : undefined"
    :aria-pressed="pressed"
  >
    <component :is="icon" v-if="icon" aria-hidden="true" />
    <template v-if="!iconOnly">{{ label }}</template>
  </button>
</template>

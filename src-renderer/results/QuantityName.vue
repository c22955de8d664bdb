<script setup lang="ts">
import { computed } from 'vue'
import { splitLocal } from '@shared/contract/groups'
import { useFits } from '../state/fits'
import { useParameters } from '../state/parameters'
import MathText from '../ui/MathText.vue'

const { name } = defineProps<{ name: string }>()
const parameters = useParameters()
const fits = useFits()
/** A label is set in the window's own font, which has the letters of every script. */
const parts = computed(() => splitLocal(name, fits.answer?.result?.local ?? []) ?? { name, label: undefined })
</script>

<template>
  <MathText :text="`$${parameters.quantity?.(parts.name).latex}$`" :plain="parts.name" />
  <span v-if="parts.label !== undefined" class="muted small label">[{{ parts.label }}]</span>
</template>

<style scoped>
.label {
  padding-left: 2px;
}
</style>

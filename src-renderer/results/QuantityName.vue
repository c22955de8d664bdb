<script setup lang="ts">
import { useParameters } from '../state/parameters'
import MathText from '../ui/MathText.vue'

defineProps<{ name: string }>()
const parameters = useParameters()
</script>

<template>
  <MathText :text="`$${parameters.quantity?.(name).latex}$`" :plain="name" />
</template>

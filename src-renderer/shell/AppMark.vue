<script setup lang="ts">
import icon from '../../resources/icon.svg'

defineProps<{ size: number }>()
</script>

<template>
  <img :src="icon" alt="" :width="size" :height="size" draggable="false" />
</template>

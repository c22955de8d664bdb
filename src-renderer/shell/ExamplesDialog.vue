<script setup lang="ts">
import UiDialog from '../ui/UiDialog.vue'
import ExampleGrid from './ExampleGrid.vue'
</script>

<template>
  <UiDialog title="Examples, on simulated data" :width="840"><ExampleGrid /></UiDialog>
</template>

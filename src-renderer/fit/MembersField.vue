<script setup lang="ts">
import { useId } from 'vue'
import type { Fit } from '@shared/project/project'
import { useGroups } from '../state/groups'

/** Stands where one column or table would be chosen, in a fit of several. */
defineProps<{ label: string; fit: Fit; kind: 'columns' | 'tables' }>()
const groups = useGroups()
const id = useId()
</script>

<template>
  <div class="field">
    <span :id class="name">{{ label }}</span>
    <button type="button" class="input" :aria-describedby="id" @click="groups.choosing = kind">
      {{ fit.grouping?.members?.length }} {{ kind }}…
    </button>
  </div>
</template>

<style scoped>
button {
  text-align: left;
}
button:hover {
  background: var(--hover);
}
</style>

<script setup lang="ts">
import { computed } from 'vue'
import type { Table } from '@shared/project/project'
import { stalenessOf } from '@shared/project/table-origin'
import { useDocument } from '../state/document'
import { updateParameterTable } from '../state/parameter-tables'
import UiButton from '../ui/UiButton.vue'
import UiCallout from '../ui/UiCallout.vue'

const { table } = defineProps<{ table: Table }>()
const document = useDocument()
const staleness = computed(() => stalenessOf(document.project, table))
</script>

<template>
  <UiCallout v-if="staleness" :text="staleness" tone="warning">
    <UiButton label="Update the table" @click="updateParameterTable(table)" />
  </UiCallout>
</template>

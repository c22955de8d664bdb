<script setup lang="ts">
import { onBeforeUnmount, shallowRef } from 'vue'
import { InputError } from '@shared/input-error'
import { ofFits } from '@shared/project/live/update'
import { useDocument } from '../state/document'
import { NEW_TABLE_SLOT } from '../state/live'
import { addParameterTable } from '../state/parameter-tables'
import { useTasks } from '../state/tasks'
import UiChecklist from '../ui/UiChecklist.vue'
import UiDialog from '../ui/UiDialog.vue'

const { fits } = useDocument().project
const chosen = shallowRef(fits.map(({ id }) => id))
onBeforeUnmount(() => useTasks().cancel(NEW_TABLE_SLOT))

function tabulate(): Promise<void> {
  const listed = fits.filter(({ id }) => chosen.value.includes(id))
  if (listed.length === 0) throw new InputError('Choose at least one fit.')
  return addParameterTable('Parameters', ofFits(listed))
}
</script>

<template>
  <UiDialog title="Parameters of several fits" action="Make a table" :confirm="tabulate">
    <p class="muted">You get a row for each fit. The table stays up to date, and can itself be fitted.</p>
    <UiChecklist v-model="chosen" label="Fits" :items="fits" />
  </UiDialog>
</template>

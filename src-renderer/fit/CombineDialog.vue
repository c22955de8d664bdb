<script setup lang="ts">
import { computed, shallowRef } from 'vue'
import { InputError } from '@shared/input-error'
import { combineFits, commonParameters } from '@shared/project/combine'
import { withFit } from '@shared/project/project'
import { useDocument } from '../state/document'
import { useWorkspace } from '../state/workspace'
import UiChecklist from '../ui/UiChecklist.vue'
import UiDialog from '../ui/UiDialog.vue'

const document = useDocument()
const chosen = shallowRef(
  document.project.fits.filter(({ request }) => request.datasets.length === 1).map(({ id }) => id)
)
const shared = shallowRef<string[]>([])
const fits = computed(() => document.project.fits.filter(({ id }) => chosen.value.includes(id)))
const common = computed(() => commonParameters(document.project, fits.value))

function combine(): void {
  if (fits.value.length < 2) throw new InputError('Choose at least two fits.')
  const fit = combineFits(document.project, fits.value, shared.value)
  document.edit('Combine Fits', (project) => withFit(project, fit))
  useWorkspace().showFit(fit.id)
}
</script>

<template>
  <UiDialog title="Simultaneous fit" action="Combine" :confirm="combine">
    <UiChecklist v-model="chosen" label="Fits" :items="document.project.fits" />
    <template v-if="common.length">
      <p>Which parameters have one value for all? Each fit keeps its own of the others.</p>
      <UiChecklist v-model="shared" label="Shared parameters" :items="common.map((name) => ({ id: name, name }))" />
    </template>
    <p v-else class="muted">To share a parameter, give it the same name in each formula.</p>
  </UiDialog>
</template>

<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue'
import { groupOffer } from '@shared/project/first-groups'
import type { Fit } from '@shared/project/project'
import { useDocument } from '../state/document'
import { suggestFor } from '../state/new-fits'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'

/** One line under the columns of a fit that looks as if it should be grouped. */
const { fit } = defineProps<{ fit: Fit }>()
const document = useDocument()
const text = shallowRef<string>()
const data = computed(() => fit.request.datasets[0].data)
// It reads whole columns, which a keystroke in the formula need not wait for.
watch([() => document.project.tables, data], () => (text.value = groupOffer(document.project, fit)?.text), {
  immediate: true
})

async function accept(): Promise<void> {
  const offer = groupOffer(document.project, fit)
  if (!offer) return
  useWorkspace().editFit('Group', () => offer.fit)
  await suggestFor(fit.id)
}
</script>

<template>
  <div v-if="text" class="row">
    <span class="muted grow clipped" :title="text">{{ text }}</span>
    <UiButton label="Fit together" kind="quiet" class="accept" @click="accept" />
  </div>
</template>

<style scoped>
.accept {
  color: var(--accent);
}
</style>

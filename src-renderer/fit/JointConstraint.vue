<script setup lang="ts">
import { Pencil, Trash2 } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { Fit } from '@shared/project/project'
import { replaceAt } from '@shared/records'
import { listWords } from '@shared/words'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import JointConstraintDialog from './JointConstraintDialog.vue'

const { fit, index } = defineProps<{ fit: Fit; index: number }>()
const [workspace, parameters] = [useWorkspace(), useParameters()]
const all = computed(() => fit.request.constraints ?? [])
const isEditing = ref(false)
</script>

<template>
  <div class="card row joint">
    <span class="grow clipped">Constraint on {{ listWords(all[index].names) }}</span>
    <span v-if="all[index].names.some((name) => !parameters.names.includes(name))" class="muted small">unused</span>
    <UiButton label="Edit this constraint" :icon="Pencil" icon-only @click="isEditing = true" />
    <UiButton
      label="Delete this constraint"
      :icon="Trash2"
      icon-only
      @click="workspace.editRequest('Delete Constraint', { constraints: replaceAt(all, index, undefined) })"
    />
    <JointConstraintDialog v-if="isEditing" :fit :index @close="isEditing = false" />
  </div>
</template>

<style scoped>
.joint {
  gap: 2px;
  padding: 2px 2px 2px 8px;
}
</style>

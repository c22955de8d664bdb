<script setup lang="ts">
import { computed } from 'vue'
import { entryOf } from '@shared/records'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import UiText from '../ui/UiText.vue'

const { name } = defineProps<{ name: string }>()
const [workspace, parameters] = [useWorkspace(), useParameters()]
const display = computed(() => entryOf(workspace.fit?.display, name))
</script>

<template>
  <UiText
    label="Shown as"
    help="Greek names and subscripts are typeset: tau_1 gives τ₁."
    :value="display?.name"
    :placeholder="name"
    :commit="(text) => parameters.editDisplay(name, { name: text.trim() || undefined })"
  />
  <UiText
    label="Unit"
    help="A label only: the number is not converted."
    :value="display?.unit"
    :placeholder="parameters.quantity?.(name).unit || 'none'"
    :commit="(text) => parameters.editDisplay(name, { unit: text.trim() || undefined })"
  />
</template>

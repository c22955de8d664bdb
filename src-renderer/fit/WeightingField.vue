<script setup lang="ts">
import { X } from '@lucide/vue'
import type { Weighting } from '@shared/contract/request'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiSelect from '../ui/UiSelect.vue'

defineProps<{ weighting: Weighting }>()
const workspace = useWorkspace()
const MEANINGS = { '1/y': 'grows as the root of', '1/y^2': 'is a constant share of' }
</script>

<template>
  <div class="row">
    <UiSelect
      label="Weights"
      :value="weighting"
      :options="{ '1/y': '1/y', '1/y^2': '1/y²' }"
      @choose="workspace.editDataset('Weights', { weighting: $event })"
    />
    <UiButton
      label="Do not use weights"
      :icon="X"
      icon-only
      @click="workspace.editDataset('Weights', { weighting: undefined })"
    />
  </div>
  <p class="muted">The scatter {{ MEANINGS[weighting] }} the curve’s height. Its size is estimated from the data.</p>
</template>

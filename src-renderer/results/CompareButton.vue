<script setup lang="ts">
import { computed } from 'vue'
import type { Fit } from '@shared/project/project'
import { questionOf } from '@shared/report/verdicts'
import UiButton from '../ui/UiButton.vue'
import { setCompared } from './comparing'

/** `shown` is the parameter's name as the user reads it. */
const { fit, name } = defineProps<{ fit: Fit; name: string; shown: string }>()
const isAsked = computed(() => fit.request.compare?.includes(name) ?? false)
</script>

<template>
  <UiButton
    label="Differ?"
    kind="quiet"
    class="small compare"
    :aria-label="questionOf(shown)"
    :title="questionOf(shown)"
    :pressed="isAsked"
    @click="setCompared(name, !isAsked)"
  />
</template>

<style scoped>
.button.compare {
  height: 21px;
  padding: 0 5px;
  color: var(--accent);
}
</style>

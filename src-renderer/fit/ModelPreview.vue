<script setup lang="ts">
import { computed, ref } from 'vue'
import type { ModelLines } from '@shared/project/formula-label'
import UiButton from '../ui/UiButton.vue'
import FormulaPreview from './FormulaPreview.vue'

/** A typeset model. A reaction scheme stands apart, above the equations that follow from it. */
const { lines } = defineProps<{ lines: ModelLines; plain: string }>()
/** More would push the parameters out of sight, and slow the typing down. */
const MOST_RATE_LAWS = 6
const showsAll = ref(false)
const rateLaws = computed(() => lines.system?.rateLaws ?? [])
const isLong = computed(() => rateLaws.value.length > MOST_RATE_LAWS)
const scheme = computed(() => lines.system?.scheme.join('\n'))
const rest = computed(() => {
  const { definitions, system, value } = lines
  const laws = isLong.value && !showsAll.value ? [] : rateLaws.value
  return [
    ...definitions,
    ...laws,
    ...(system?.equations ?? []),
    ...(system?.starts ?? []),
    ...(value ? [value] : [])
  ].join('\n')
})
</script>

<template>
  <div class="system">
    <FormulaPreview v-if="scheme" :label="scheme" :plain />
    <FormulaPreview v-if="rest" :label="rest" :plain="scheme ? 'the equations of the scheme' : plain" />
    <UiButton
      v-if="isLong"
      :label="`${showsAll ? 'Hide' : 'Show'} the ${rateLaws.length} equations`"
      kind="quiet"
      @click="showsAll = !showsAll"
    />
  </div>
</template>

<style scoped>
.system {
  display: flex;
  flex-direction: column;
  gap: 4px;
}
</style>

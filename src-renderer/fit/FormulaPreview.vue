<script setup lang="ts">
import { computed } from 'vue'
import { typography } from '../figure/fonts'
import MathText from '../ui/MathText.vue'

/** `label` has a line for each statement, and in that a formula for each term. `plain` is for a screen reader. */
const { label } = defineProps<{ label: string; plain: string }>()
/** In px, less the indent of a line that goes on. */
const WIDTH = 276
const SIZE = { alone: 15, several: 14, least: 11 }

const lines = computed(() => label.split('\n').map((line) => line.split(/(?<=\$) (?=\$\\displaystyle)/)))
/** One size for all, unless a term would make that too small to read. Such a term shrinks alone. */
const size = computed(() => {
  const wanted = lines.value.length > 1 ? SIZE.several : SIZE.alone
  const widths = lines.value.flat().map((term) => typography.value?.setLabel(term, { size: wanted }).width ?? 0)
  return Math.max(SIZE.least, Math.min(wanted, (wanted * WIDTH) / Math.max(...widths)))
})
</script>

<template>
  <div v-if="typography" class="preview" role="img" :aria-label="`Typeset formula: ${plain}`">
    <div v-for="(terms, n) in lines" :key="n" class="line" aria-hidden="true">
      <template v-for="(term, t) in terms" :key="t">
        <MathText :text="term" plain="" :size :max-width="WIDTH" />{{ ' ' }}
      </template>
    </div>
  </div>
</template>

<style scoped>
.preview {
  display: grid;
  gap: 1px;
  align-self: center;
  max-width: 100%;
  padding-bottom: 2px;
}
.line {
  padding-left: 12px;
  text-indent: -12px;
}
.line > svg {
  box-sizing: content-box;
  padding-top: 4px;
}
</style>

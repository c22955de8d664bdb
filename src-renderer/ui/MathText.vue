<script setup lang="ts">
import { computed } from 'vue'
import { CLOSE, POINTS_OF_COMMAND } from '@shared/figure/drawing'
import { FACES } from '@shared/figure/text/faces'
import { typography } from '../figure/fonts'

/** Label text, in which `$...$` is LaTeX. `plain` stands in for it until the fonts have loaded, and for a screen reader. */
const {
  text,
  size = 15,
  maxWidth = Infinity
} = defineProps<{ text: string; plain: string; size?: number; maxWidth?: number }>()
const block = computed(() => typography.value?.setLabel(text, { size, maxWidth }))

function pathData(path: readonly number[]): string {
  let data = ''
  for (let i = 0; i < path.length; i += 1 + 2 * POINTS_OF_COMMAND[path[i]])
    data +=
      path[i] === CLOSE ? 'Z' : 'MLC'[path[i]] + path.slice(i + 1, i + 1 + 2 * POINTS_OF_COMMAND[path[i]]).join(' ')
  return data
}
</script>

<template>
  <svg
    v-if="block"
    role="img"
    :aria-label="plain"
    :width="block.width + 1"
    :viewBox="`0 ${-block.ascent} ${block.width + 1} ${block.ascent + block.descent}`"
    :style="{ verticalAlign: `${-block.descent}px` }"
  >
    <template v-for="(mark, n) in block.marks" :key="n">
      <path v-if="mark.kind === 'path'" :d="pathData(mark.path)" />
      <text
        v-else
        :x="mark.x"
        :y="mark.y"
        :font-size="mark.size"
        :font-family="FACES[mark.face].family"
        :font-style="FACES[mark.face].style"
      >
        {{ mark.text }}
      </text>
    </template>
  </svg>
  <span v-else>{{ plain }}</span>
</template>

<style scoped>
svg {
  flex: none;
  max-width: 100%;
  overflow: visible;
  fill: currentColor;
  text-rendering: geometricPrecision;
}
</style>

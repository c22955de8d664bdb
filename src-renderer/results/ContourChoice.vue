<script setup lang="ts">
import { computed, watch } from 'vue'
import type { FitResult } from '@shared/contract/result'
import type { Fit } from '@shared/project/project'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiSelect from '../ui/UiSelect.vue'
import { chosenLabel, covarianceInFocus, groupInFocus } from './group-focus'

const { fit, result } = defineProps<{ fit: Fit; result?: FitResult }>()
const workspace = useWorkspace()
/** More panels than this are too small to read, so the most strongly correlated pair is shown first. */
const MOST_PANELS = 6
const isShown = computed(() => fit.style.plot === 'contours')
const pairs = computed(() => {
  const { names = [], correlation = [] } = result ? covarianceInFocus(result) : {}
  return names.flatMap((a, i) =>
    names.slice(i + 1).map((b, n) => ({
      names: [a, b] as [string, string],
      strength: Math.abs(correlation[i]?.[i + 1 + n] ?? 0)
    }))
  )
})
/** To the engine, no list means every pair of every group. */
const allPairs = computed(() => (groupInFocus(result) ? pairs.value.map(({ names }) => names) : undefined))
const options = computed(() => [
  [JSON.stringify(allPairs.value) ?? '', 'All pairs'] as const,
  ...pairs.value.map(({ names }) => [JSON.stringify([names]), names.join(' and ')] as const)
])

function show(plot: 'contours' | undefined, contours?: [string, string][]): void {
  workspace.editFit('Plot', (old) => ({ ...old, style: { ...old.style, plot }, request: { ...old.request, contours } }))
}

function showFirstPairs(): void {
  const [strongest] = [...pairs.value].sort((a, b) => b.strength - a.strength)
  show('contours', pairs.value.length > MOST_PANELS ? [strongest.names] : allPairs.value)
}

const toggle = (): void => (isShown.value ? show(undefined) : showFirstPairs())
watch(chosenLabel, () => isShown.value && showFirstPairs())

const choose = (chosen: string): void =>
  show('contours', chosen ? (JSON.parse(chosen) as [string, string][]) : undefined)
</script>

<template>
  <UiButton label="Contours" :pressed="isShown" @click="toggle" />
  <UiSelect
    v-if="isShown && pairs.length > 1"
    label="Contours of"
    bare
    :value="options.find(([key]) => key === JSON.stringify(fit.request.contours))?.[0] ?? ''"
    :options
    @choose="choose"
  />
</template>

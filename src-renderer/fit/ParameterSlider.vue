<script setup lang="ts">
import { computed, shallowRef, useId } from 'vue'
import { withFit } from '@shared/project/project'
import { entryOf } from '@shared/records'
import { useDocument } from '../state/document'
import { useFits } from '../state/fits'
import { useParameters, withParameter } from '../state/parameters'
import { useWorkspace } from '../state/workspace'

/** While it is dragged the parameter is held, so that the curve follows. A free one then starts from there. */
const { name } = defineProps<{ name: string }>()
const [document, workspace, fits, parameters] = [useDocument(), useWorkspace(), useFits(), useParameters()]
const STEPS = 400
const id = useId()
const value = computed(() => parameters.settingsOf(name).start ?? parameters.fittedValue(name) ?? 1)
/** The ends stay put from the first touch until the value leaves them. */
const kept = shallowRef<[number, number]>()
const ends = computed((): [number, number] => {
  if (kept.value && value.value >= kept.value[0] && value.value <= kept.value[1]) return kept.value
  const { min, max } = parameters.settingsOf(name)
  const error = entryOf(fits.answer?.result?.parameters, name)?.error ?? 0
  const reach = Math.max(5 * error, Math.min(Math.abs(value.value), 200 * error || Infinity)) || 1
  return [Math.max(min ?? -Infinity, value.value - reach), Math.min(max ?? Infinity, value.value + reach)]
})
let drag: { wasFixed?: boolean } | undefined

function slide(event: Event, isEnd: boolean): void {
  const [low, high] = (kept.value = ends.value)
  const exact = low + ((high - low) * (event.target as HTMLInputElement).valueAsNumber) / STEPS
  const digits = Math.min(15, Math.max(4, 4 + Math.ceil(Math.log10(Math.abs(exact) / (high - low)) || 0)))
  const start = Math.min(high, Math.max(low, Number(exact.toPrecision(digits))))
  const { fit } = workspace
  if (!fit) return
  const isFirst = !drag
  drag ??= { wasFixed: parameters.settingsOf(name).fixed }
  const changed = withParameter(fit, name, { start, fixed: isEnd ? drag.wasFixed : true })
  if (isFirst) document.edit('Slide Parameter', (project) => withFit(project, changed))
  else document.amend((project) => withFit(project, changed))
  if (isEnd) drag = undefined
}
</script>

<template>
  <div class="field">
    <label :for="id" class="name">Try values</label>
    <input
      :id
      type="range"
      min="0"
      :max="STEPS"
      :value="(STEPS * (value - ends[0])) / (ends[1] - ends[0])"
      :aria-valuetext="String(value)"
      @input="slide($event, false)"
      @change="drag && slide($event, true)"
      @pointerup="drag && slide($event, true)"
    />
  </div>
</template>

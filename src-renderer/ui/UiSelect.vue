<script setup lang="ts" generic="Value extends string">
import { computed, nextTick, useId } from 'vue'

/** `options` maps values to labels. A list keeps its order where the values look like numbers. */
const props = defineProps<{
  label: string
  value?: Value
  options: Readonly<Partial<Record<Value, string>>> | readonly (readonly [Value, string])[]
  help?: string
  bare?: boolean
}>()
const emit = defineEmits<{ choose: [value: Value] }>()
const id = useId()
const entries = computed(
  () => (Array.isArray(props.options) ? props.options : Object.entries(props.options)) as [Value, string][]
)

function choose(event: Event): void {
  const select = event.target as HTMLSelectElement
  emit('choose', select.value as Value)
  // A choice that was refused must not stay on show.
  void nextTick(() => (select.value = props.value ?? ''))
}
</script>

<template>
  <div class="field" :class="{ bare }" :title="help">
    <label :for="id" :class="bare ? 'unseen' : 'name'">{{ label }}</label>
    <select :id class="input" :value="value ?? ''" @change="choose">
      <option v-if="!entries.some(([key]) => key === (value ?? ''))" :value="value ?? ''" disabled>Choose…</option>
      <option v-for="[key, text] in entries" :key :value="key">{{ text }}</option>
    </select>
  </div>
</template>

<script setup lang="ts" generic="Values extends object">
import type { Setting } from '@shared/figure/setting'
import { withEntry } from '@shared/records'
import SettingRow from './SettingRow.vue'

/** Controls for a table of settings, or for those named in `only`. */
const {
  settings,
  values,
  usual = {}
} = defineProps<{
  settings: Record<string, Setting>
  only?: readonly string[]
  values: Values
  usual?: object
  inInches?: boolean
}>()
const emit = defineEmits<{ change: [label: string, values: Values, merge: string] }>()
const read = (from: object, key: string): unknown => (from as Record<string, unknown>)[key]

function set(key: string, value: unknown): void {
  // Only a colour arrives as a stream of changes.
  emit(
    'change',
    settings[key].label,
    withEntry(values as Record<string, unknown>, key, value) as Values,
    settings[key].control.type === 'color' && value ? key : ''
  )
}
</script>

<template>
  <SettingRow
    v-for="key in only ?? Object.keys(settings)"
    :key
    :setting="settings[key]"
    :value="read(values, key)"
    :usual="read(usual, key)"
    :in-inches
    @set="set(key, $event)"
  />
</template>

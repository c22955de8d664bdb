<script setup lang="ts">
import { RotateCcw } from '@lucide/vue'
import { computed, useId } from 'vue'
import type { Setting } from '@shared/figure/setting'
import { brief } from '@shared/words'
import UiButton from '../ui/UiButton.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'

/** The control of one setting. `value` is what the user set, and `usual` what applies without it. */
const props = defineProps<{ setting: Setting; value: unknown; usual: unknown; inInches?: boolean }>()
const emit = defineEmits<{ set: [value: unknown] }>()
const id = useId()
const effective = computed(() => props.value ?? props.usual ?? props.setting.fallback)
const numeric = computed(() => {
  const { control } = props.setting
  if (control.type !== 'number') return undefined
  const size = control.unit === 'mm' && props.inInches ? 25.4 : 1
  const unit = size === 1 ? control.unit : 'in'
  const shown = (stored: unknown): number | undefined =>
    typeof stored === 'number' ? (size === 1 ? stored : Number((stored / size).toFixed(3))) : undefined
  const usual = shown(props.usual ?? props.setting.fallback)
  return {
    label: unit ? `${props.setting.label} (${unit})` : props.setting.label,
    value: shown(props.value),
    placeholder: usual === undefined ? 'automatic' : brief(usual),
    min: control.min / size,
    max: control.max / size,
    commit: (typed: number | undefined) =>
      emit('set', typed === undefined ? undefined : Math.min(control.max, Math.max(control.min, typed * size)))
  }
})
const typed = (event: Event): HTMLInputElement => event.target as HTMLInputElement
</script>

<template>
  <div class="row setting">
    <UiNumber v-if="numeric" v-bind="numeric" :help="setting.help" />
    <UiSelect
      v-else-if="setting.control.type === 'choice'"
      :label="setting.label"
      :help="setting.help"
      :value="String(effective)"
      :options="setting.control.options"
      @choose="emit('set', $event)"
    />
    <UiText
      v-else-if="setting.control.type === 'text'"
      :label="setting.label"
      :help="setting.help"
      :value="String(effective ?? '')"
      :commit="(text) => emit('set', text.slice(0, 2000))"
    />
    <div v-else class="field" :title="setting.help">
      <label :for="id" class="name">{{ setting.label }}</label>
      <input
        v-if="setting.control.type === 'color'"
        :id
        type="color"
        class="input"
        :value="effective ?? '#000000'"
        @input="emit('set', typed($event).value)"
      />
      <input v-else :id type="checkbox" :checked="effective === true" @change="emit('set', typed($event).checked)" />
    </div>
    <UiButton
      :label="`Reset ${setting.label}`"
      :icon="RotateCcw"
      icon-only
      :class="{ idle: value === undefined }"
      @click="emit('set', undefined)"
    />
  </div>
</template>

<style scoped>
.setting {
  --label: 108px;
  gap: 2px;
  margin-right: -6px;
}
.idle {
  visibility: hidden;
}
[type='checkbox'] {
  justify-self: start;
}
</style>

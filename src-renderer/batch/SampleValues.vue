<script setup lang="ts">
import { FolderOpen } from '@lucide/vue'
import { call } from '../state/bridge'
import { numbersOf, numbersText } from '../ui/typed-numbers'
import UiButton from '../ui/UiButton.vue'
import UiText from '../ui/UiText.vue'
import FileField from './FileField.vue'

/** One number for each sample: typed, or in a file of samples and their values. */
const { label } = defineProps<{ label: string; value?: number[] | string; placeholder?: string; help?: string }>()
const emit = defineEmits<{ change: [value: number[] | string | undefined] }>()

async function choose(): Promise<void> {
  const [path] = await call('dialog:open', { kind: 'data', title: label })
  if (path) emit('change', path)
}
</script>

<template>
  <FileField
    v-if="typeof value === 'string'"
    :label
    :help
    optional
    :paths="[value]"
    :commit="([path]) => emit('change', path)"
  />
  <div v-else class="row">
    <UiText
      :label
      :help
      :placeholder
      :value="numbersText(value)"
      :commit="(text) => emit('change', text.trim() ? numbersOf(text) : undefined)"
    />
    <UiButton :label="`Read ${label} from a file`" :icon="FolderOpen" icon-only @click="choose" />
  </div>
</template>

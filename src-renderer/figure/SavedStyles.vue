<script setup lang="ts">
import { Trash2 } from '@lucide/vue'
import { type FigureStyle, portableStyle, withPortableStyle } from '@shared/figure/style'
import { usePreferences } from '../state/preferences'
import UiButton from '../ui/UiButton.vue'
import UiText from '../ui/UiText.vue'

const { look } = defineProps<{ look: FigureStyle }>()
defineEmits<{ restyle: [label: string, style: FigureStyle] }>()
const preferences = usePreferences()
const without = (name: string): typeof preferences.current.styles =>
  preferences.current.styles.filter((saved) => saved.name !== name)

function keep(name: string): void {
  if (name.trim())
    void preferences.change({ styles: [...without(name.trim()), { name: name.trim(), style: portableStyle(look) }] })
}
</script>

<template>
  <div v-for="{ name, style } in preferences.current.styles" :key="name" class="row">
    <span class="grow clipped">{{ name }}</span>
    <UiButton
      label="Apply"
      :aria-label="`Apply ${name}`"
      @click="$emit('restyle', 'Apply Style', withPortableStyle(look, style))"
    />
    <UiButton
      :label="`Delete ${name}`"
      :icon="Trash2"
      icon-only
      @click="preferences.change({ styles: without(name) })"
    />
  </div>
  <UiText
    label="Save this style"
    placeholder="Type a name, press Enter"
    help="Keeps the size, fonts and looks for other figures and projects."
    :commit="keep"
  />
</template>

<script setup lang="ts">
import { Ellipsis, TriangleAlert } from '@lucide/vue'
import { type Component, nextTick, ref, useTemplateRef } from 'vue'
import type { MenuItem } from '../ui/menu-item'
import UiMenu from '../ui/UiMenu.vue'

const { name } = defineProps<{
  name: string
  icon: Component
  warning?: string
  isCurrent: boolean
  actions: readonly MenuItem[]
}>()
const emit = defineEmits<{ show: []; rename: [name: string]; remove: [] }>()
const isRenaming = ref(false)
const field = useTemplateRef('field')

async function startRenaming(): Promise<void> {
  isRenaming.value = true
  await nextTick()
  field.value?.select()
}

function finish(isKept: boolean): void {
  const typed = field.value?.value.trim()
  if (isRenaming.value && isKept && typed && typed !== name) emit('rename', typed)
  isRenaming.value = false
}
</script>

<template>
  <li class="row item" :class="{ current: isCurrent }">
    <input
      v-if="isRenaming"
      ref="field"
      class="input"
      aria-label="New name"
      :value="name"
      @blur="finish(true)"
      @keydown.enter="finish(true)"
      @keydown.esc="finish(false)"
    />
    <template v-else>
      <button
        type="button"
        class="row grow name"
        :title="warning ?? name"
        :aria-current="isCurrent"
        @click="emit('show')"
        @dblclick="startRenaming"
        @keydown.f2="startRenaming"
      >
        <TriangleAlert v-if="warning" class="warning" aria-hidden="true" />
        <component :is="icon" v-else aria-hidden="true" />
        <span class="clipped">{{ name }}</span>
      </button>
      <UiMenu
        :label="`Actions for ${name}`"
        :icon="Ellipsis"
        :items="[
          { label: 'Rename', run: startRenaming },
          ...actions,
          'separator',
          { label: 'Delete', run: () => emit('remove') }
        ]"
      />
    </template>
  </li>
</template>

<style scoped>
.item {
  gap: 0;
  border-radius: var(--radius);
}
.item:hover {
  background: var(--hover);
}
.item.current {
  background: var(--accent-soft);
  color: var(--accent);
}
.warning {
  color: var(--warning);
}
.name {
  height: var(--control);
  padding: 0 0 0 7px;
  border: 0;
  background: none;
}
.item:not(:hover, :focus-within, .current) :deep(.button[aria-expanded='false']) {
  opacity: 0;
}
</style>

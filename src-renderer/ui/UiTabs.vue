<script setup lang="ts" generic="Name extends string">
import { nextTick } from 'vue'
import { keysOf } from '@shared/contract/commands'

const { tabs } = defineProps<{ label: string; tabs: Record<Name, string> }>()
const current = defineModel<Name>({ required: true })

async function step(event: KeyboardEvent, by: number): Promise<void> {
  const names = keysOf(tabs)
  const list = event.currentTarget as HTMLElement
  current.value = names[(names.indexOf(current.value) + by + names.length) % names.length]
  await nextTick()
  list.querySelector<HTMLElement>('[aria-selected=true]')?.focus()
}
</script>

<template>
  <div
    class="tabs"
    role="tablist"
    :aria-label="label"
    @keydown.left="step($event, -1)"
    @keydown.right="step($event, 1)"
  >
    <button
      v-for="name in keysOf(tabs)"
      :key="name"
      type="button"
      role="tab"
      :aria-selected="name === current"
      :tabindex="name === current ? 0 : -1"
      @click="current = name"
    >
      {{ tabs[name] }}
    </button>
  </div>
</template>

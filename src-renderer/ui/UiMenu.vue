<script setup lang="ts">
import { ChevronDown } from '@lucide/vue'
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuSeparator,
  DropdownMenuTrigger
} from 'reka-ui'
import { type Component, type ComponentPublicInstance, useTemplateRef } from 'vue'
import type { MenuItem } from './menu-item'

/** With an icon, the button shows only that. */
defineProps<{ label: string; items: readonly MenuItem[]; icon?: Component; quiet?: boolean; disabled?: boolean }>()

const trigger = useTemplateRef<ComponentPublicInstance>('trigger')

/** Once the menu is gone and its button has the focus, so that a dialog or a field can take it and give it back. */
async function later(run: () => unknown): Promise<unknown> {
  await new Promise((resolve) => setTimeout(resolve))
  const button: unknown = trigger.value?.$el
  if (button instanceof HTMLElement) button.focus()
  return run()
}
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger
      ref="trigger"
      class="button"
      :class="{ 'icon quiet': icon, quiet }"
      :aria-label="label"
      :title="icon && label"
      :disabled
    >
      <template v-if="!icon">{{ label }}</template>
      <component :is="icon ?? ChevronDown" aria-hidden="true" />
    </DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent class="menu" align="start" :side-offset="3" :collision-padding="8">
        <template v-for="(item, n) in items" :key="n">
          <DropdownMenuSeparator v-if="item === 'separator'" />
          <DropdownMenuItem v-else :disabled="item.disabled" @select="later(item.run)">{{
            item.label
          }}</DropdownMenuItem>
        </template>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>

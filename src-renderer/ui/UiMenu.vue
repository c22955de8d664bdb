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
import type { Component } from 'vue'
import type { MenuItem } from './menu-item'

/** With an icon, the button shows only that. */
defineProps<{ label: string; items: readonly MenuItem[]; icon?: Component; quiet?: boolean; disabled?: boolean }>()

/** After the menu has given the focus back, so that a dialog or a field can take it. */
const later = (run: () => unknown): Promise<unknown> => new Promise((resolve) => setTimeout(resolve)).then(run)
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger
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

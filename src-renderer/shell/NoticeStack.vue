<script setup lang="ts">
import { X } from '@lucide/vue'
import { type Notice, useNotices } from '../state/notices'
import UiButton from '../ui/UiButton.vue'
import UiCallout from '../ui/UiCallout.vue'

const notices = useNotices()

function act(notice: Notice): unknown {
  notices.dismiss(notice)
  return notice.action?.run()
}
</script>

<template>
  <section class="stack notices" aria-label="Messages" aria-live="polite">
    <UiCallout v-for="notice in notices.shown" :key="notice.text" :text="notice.text" :tone="notice.tone">
      <UiButton v-if="notice.action" :label="notice.action.label" @click="act(notice)" />
      <UiButton label="Dismiss" :icon="X" icon-only @click="notices.dismiss(notice)" />
    </UiCallout>
  </section>
</template>

<style scoped>
.notices {
  position: fixed;
  bottom: 12px;
  left: 12px;
  z-index: 10;
  align-items: flex-start;
  max-width: 520px;
  pointer-events: none;
}
.callout {
  border: 1px solid var(--edge);
  box-shadow: var(--shadow);
  pointer-events: auto;
}
</style>

<script setup lang="ts">
import { X } from '@lucide/vue'
import { onMounted, ref, useTemplateRef } from 'vue'
import { Cancelled } from '@shared/contract/failure'
import { InputError } from '@shared/input-error'
import UiButton from './UiButton.vue'
import UiCallout from './UiCallout.vue'

/** `confirm` runs on the main button. The dialog then closes, or shows the `InputError` that it threw. */
const { confirm, width = 420 } = defineProps<{
  title: string
  action?: string
  confirm?: () => unknown
  width?: number
}>()
const emit = defineEmits<{ close: [] }>()
const dialog = useTemplateRef('dialog')
const refusal = ref('')
const isWorking = ref(false)

onMounted(() => {
  dialog.value?.showModal()
  dialog.value?.querySelector<HTMLElement>('.content :is(input, select)')?.focus()
})

async function submit(): Promise<void> {
  if (dialog.value?.querySelector('[aria-invalid=true]')) return
  isWorking.value = true
  try {
    await confirm?.()
    dialog.value?.close()
  } catch (error) {
    if (error instanceof InputError) refusal.value = error.message
    else if (!(error instanceof Cancelled)) throw error
  } finally {
    isWorking.value = false
  }
}
</script>

<template>
  <dialog ref="dialog" :aria-label="title" :style="{ width: `${width}px` }" @close="emit('close')">
    <form @submit.prevent="submit">
      <div class="row head">
        <h2 class="grow">{{ title }}</h2>
        <UiButton label="Close" :icon="X" icon-only @click="dialog?.close()" />
      </div>
      <div class="stack content">
        <slot />
        <UiCallout v-if="refusal" :text="refusal" tone="error" />
      </div>
      <div v-if="action" class="row foot">
        <slot name="status" />
        <span class="grow" />
        <UiButton label="Cancel" @click="dialog?.close()" />
        <button class="button primary" :disabled="isWorking">{{ action }}</button>
      </div>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  max-width: calc(100vw - 48px);
  max-height: none;
  padding: 0;
  border: 1px solid var(--line);
  border-radius: 9px;
  background: var(--panel);
  box-shadow: var(--shadow);
  color: inherit;
}
dialog::backdrop {
  background: rgb(10 15 22 / 40%);
}
form {
  display: flex;
  flex-direction: column;
  max-height: calc(100vh - 56px);
}
.head {
  padding: 10px 10px 8px 16px;
}
h2 {
  font-size: 14px;
  font-weight: 620;
}
.content {
  --label: 116px;
  gap: 8px;
  padding: 2px 16px 16px;
  overflow: auto;
}
.foot {
  padding: 10px 16px;
  border-top: 1px solid var(--line);
}
</style>

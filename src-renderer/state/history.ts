import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import { useDocument } from './document'
import { useWorkspace } from './workspace'

export interface History {
  past: readonly { label: string }[]
  future: readonly { label: string }[]
  undo(): void
  redo(): void
}

/** Undo and redo act on what is on show. The Batch view shows nothing of the project, and keeps its own steps. */
export const useHistory = defineStore('history', () => {
  /** Given by the Batch view, which is loaded only when it is first shown. */
  const ofBatch = shallowRef<() => History>()
  const current = computed((): History | undefined =>
    useWorkspace().view === 'batch' ? ofBatch.value?.() : useDocument()
  )
  return {
    ofBatch,
    undoLabel: computed(() => current.value?.past.at(-1)?.label),
    redoLabel: computed(() => current.value?.future.at(-1)?.label),
    undo: () => current.value?.undo(),
    redo: () => current.value?.redo()
  }
})

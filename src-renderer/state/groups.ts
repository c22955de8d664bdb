import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import { memberKind } from '@shared/project/member-choices'
import { labelsOf } from '@shared/project/groups'
import { useDocument } from './document'
import { useWorkspace } from './workspace'

/** The groups of the fit on show. */
export const useGroups = defineStore('groups', () => {
  const document = useDocument()
  const workspace = useWorkspace()
  const labels = computed(() => (workspace.fit ? labelsOf(document.project, workspace.fit) : []))
  const kind = computed(() => workspace.fit && memberKind(document.project, workspace.fit))
  /** The dialog that is open. */
  const choosing = shallowRef<'columns' | 'tables' | 'labels'>()
  return { labels, kind, choosing }
})

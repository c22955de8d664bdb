/** Which parameters are tested for a difference between the groups. */
import { shallowRef } from 'vue'
import { useWorkspace } from '../state/workspace'

/** The parameter whose verdict is to be scrolled into sight when it comes. */
export const justAsked = shallowRef<string>()

export function setCompared(name: string, isCompared: boolean): void {
  const workspace = useWorkspace()
  const others = workspace.fit?.request.compare?.filter((other) => other !== name) ?? []
  const compare = isCompared ? [...others, name] : others
  justAsked.value = isCompared ? name : undefined
  workspace.editRequest('Compare Groups', { compare: compare.length > 0 ? compare : undefined })
}

/** A plot of parameters has no room for those of many groups. It shows the shared ones, and those of the first groups. */
import { splitLocal } from '../../contract/groups'
import type { FitResult } from '../../contract/result'
import { count } from '../../words'

/** The most values that a plot shows, unless the shared ones and those of a single group are more. */
export const MOST_PANELS = 12
export const MOST_PAIRED = 6

function labelsIn({ local = [] }: FitResult, names: readonly string[]): string[] {
  return [...new Set(names.flatMap((name) => splitLocal(name, local)?.label ?? []))]
}

export function firstGroups(result: FitResult, names: readonly string[], most = MOST_PANELS): string[] {
  const labelOf = (name: string): string | undefined => splitLocal(name, result.local ?? [])?.label
  const labels = labelsIn(result, names)
  const shared = names.filter((name) => labelOf(name) === undefined).length
  const each = (names.length - shared) / labels.length
  const kept = new Set([undefined, ...labels.slice(0, Math.max(1, Math.floor((most - shared) / each)))])
  return names.filter((name) => kept.has(labelOf(name)))
}

/** Says so if `names` are those of only some groups. */
export function groupsHint(result: FitResult, names: readonly string[]): string[] {
  const free = Object.keys(result.parameters).filter((name) => !result.parameters[name].fixed)
  const shown = labelsIn(result, names).length
  const all = labelsIn(result, free).length
  if (shown >= all) return []
  return [`Of ${count(all, 'group')}, the plot has the local parameters of ${shown === 0 ? 'none' : `only ${shown}`}.`]
}

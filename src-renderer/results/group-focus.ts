/** A tab cannot list every value of a plate, so it shows the shared ones and those of one group. */
import { shallowRef } from 'vue'
import { splitLocal } from '@shared/contract/groups'
import type { FitResult, GroupResult } from '@shared/contract/result'

/** Up to this many values, all groups are shown together. */
const MOST_TOGETHER = 8

/** The same in every tab. */
export const chosenLabel = shallowRef<string>()

/** Undefined where all values can be shown. */
export function groupInFocus(result: FitResult | undefined): GroupResult | undefined {
  const { groups = [], local = [], parameters = {} } = result ?? {}
  const free = Object.values(parameters).filter(({ fixed }) => !fixed)
  if (local.length === 0 || free.length <= MOST_TOGETHER) return undefined
  return groups.find(({ label }) => label === chosenLabel.value) ?? groups[0]
}

/** Says of a parameter or derived quantity whether it is shown. */
export function focusOf(result: FitResult | undefined): (name: string) => boolean {
  const group = groupInFocus(result)
  return (name) => !group || (splitLocal(name, result?.local ?? [])?.label ?? group.label) === group.label
}

export function covarianceInFocus(result: FitResult): FitResult['covariance'] {
  const { names, matrix, correlation } = groupInFocus(result)?.covariance ?? result.covariance
  const isShown = names.map(focusOf(result))
  const kept = <T>(all: T[]): T[] => all.filter((_, n) => isShown[n])
  return { names: kept(names), matrix: kept(matrix).map(kept), correlation: kept(correlation).map(kept) }
}

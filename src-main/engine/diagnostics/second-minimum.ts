import type { Warning } from '@shared/contract/result'
import { indicesWhere } from '@shared/numeric/arrays'
import { brief } from '@shared/words'
import type { Minimum } from '../minimize/trust-region'
import type { BestFit } from '../uncertainty/covariance'

/** Two standard deviations. */
const NOT_RULED_OUT = 4
const FAR = 3

/** Other values that fit as well, as when two rates of a chain change places. The errors say nothing of those. */
export function secondMinimum({ cost, p, value, covariance }: BestFit, rivals: readonly Minimum[]): Warning[] {
  const { free } = cost.problem
  for (const rival of rivals) {
    const rise = (rival.value - value) / covariance.unit
    const gap = (j: number): number => Math.abs(Math.abs(rival.p[j]) - Math.abs(p[j]))
    const isApart = p.some((_, j) => gap(j) > Math.max(FAR * covariance.error(j), 0.01 * Math.abs(p[j])))
    if (rival.outcome !== 'converged' || !(rise < NOT_RULED_OUT) || !isApart) continue
    const differing = indicesWhere(p.length, (j) => gap(j) > Math.min(covariance.error(j) || 0, 0.5 * Math.abs(p[j])))
    const place = differing.map((j) => `${free[j]} = ${brief(rival.p[j], 4)}`).join(', ')
    const message = `Other values fit ${rise < 0.01 ? 'just' : 'nearly'} as well: ${place}. The data cannot choose between the two sets, and the errors hold only for the one shown. Choose by what else you know, with start values or limits.`
    const values = Object.fromEntries(free.map((name, j) => [name, rival.p[j]]))
    return [{ code: 'second-minimum', parameters: differing.map((j) => free[j]), message, values }]
  }
  return []
}

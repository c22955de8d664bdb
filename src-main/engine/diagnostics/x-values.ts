import type { Warning } from '@shared/contract/result'
import { brief } from '@shared/words'
import { TotalCost } from '../costs/total-cost'
import { minimize } from '../minimize/trust-region'
import { hasUncertainX, tiedGroups } from '../problem/check-costs'
import type { Problem } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'

/** In errors of the parameter. */
const NOTICEABLE = 0.5

/** With x measured wherever nobody said. Undefined where that changes nothing. */
export function asMeasured(problem: Problem): Problem | undefined {
  const uncertain = problem.datasets.filter((_, d) => hasUncertainX(problem, d))
  if (uncertain.every(({ xValues }) => xValues !== undefined)) return undefined
  // There is no measured form of that to compare with.
  if (problem.sources.some(({ follows }) => follows === 'modulus')) return undefined
  // A dataset that says "set" cannot change along with one that it is tied to.
  const tiedToSet = tiedGroups(problem)
    .filter((group) => group.some((d) => problem.datasets[d].xValues === 'set'))
    .flat()
  const datasets = problem.datasets.map((dataset, d) =>
    tiedToSet.includes(d) ? dataset : { ...dataset, xValues: dataset.xValues ?? 'measured' }
  )
  return { ...problem, datasets }
}

/** A parameter with x set, and with x measured. */
export interface Shift {
  name: string
  set: number
  measured: number
  error: number
}

export function onLargestShift(shifts: readonly Shift[]): Warning[] {
  const sizeOf = ({ set, measured, error }: Shift): number => Math.abs(measured - set) / error || 0
  const [largest] = shifts.filter((shift) => sizeOf(shift) > NOTICEABLE).sort((a, b) => sizeOf(b) - sizeOf(a))
  if (!largest) return []
  const { name, set, measured } = largest
  return [
    {
      code: 'x-values',
      parameters: [name],
      message: `This fit takes x as set: the value that was dialled in. If x was measured, ${name} is ${brief(measured)} instead of ${brief(set)}, which is ${brief(sizeOf(largest), 2)} errors away. Say whether x was set or measured.`
    }
  ]
}

/** Where nobody said whether x was set or measured, and the answer depends on it. */
export function unstatedXValues({ cost: { problem }, p, covariance }: BestFit): Warning[] {
  const changed = asMeasured(problem)
  if (!changed) return []
  const measured = new TotalCost(changed)
  // Mostly the first slope already shows that the two minima are close.
  if (minimize(measured, p, { tolerance: NOTICEABLE / 2, iterations: 1 }).outcome === 'converged') return []
  const other = minimize(measured, p, { tolerance: 0.02, iterations: 30 })
  return onLargestShift(
    problem.free.map((name, j) => ({ name, set: p[j], measured: other.p[j], error: covariance.error(j) }))
  )
}

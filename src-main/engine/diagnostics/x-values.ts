import type { Warning } from '@shared/contract/result'
import { brief } from '@shared/words'
import { TotalCost } from '../costs/total-cost'
import { minimize } from '../minimize/trust-region'
import { hasUncertainX, tiedGroups } from '../problem/check-costs'
import type { BestFit } from '../uncertainty/covariance'

/** In errors of the parameter. */
const NOTICEABLE = 0.5

/** Where nobody said whether x was set or measured, and the answer depends on it. */
export function unstatedXValues({ cost: { problem }, p, covariance }: BestFit): Warning[] {
  const uncertain = problem.datasets.filter((_, d) => hasUncertainX(problem, d))
  if (uncertain.every(({ xValues }) => xValues !== undefined)) return []
  // There is no measured form of that to compare with.
  if (problem.sources.some(({ follows }) => follows === 'modulus')) return []
  // A dataset that says "set" cannot change along with one that it is tied to.
  const tiedToSet = tiedGroups(problem)
    .filter((group) => group.some((d) => problem.datasets[d].xValues === 'set'))
    .flat()
  const datasets = problem.datasets.map((dataset, d) =>
    tiedToSet.includes(d) ? dataset : { ...dataset, xValues: dataset.xValues ?? 'measured' }
  )
  const measured = new TotalCost({ ...problem, datasets })
  // Mostly the first slope already shows that the two minima are close.
  if (minimize(measured, p, { tolerance: NOTICEABLE / 2, iterations: 1 }).outcome === 'converged') return []
  const other = minimize(measured, p, { tolerance: 0.02, iterations: 30 })
  const shifts = Array.from(p, (value, j) => Math.abs(other.p[j] - value) / covariance.error(j) || 0)
  const largest = Math.max(...shifts)
  if (!(largest > NOTICEABLE)) return []
  const j = shifts.indexOf(largest)
  return [
    {
      code: 'x-values',
      parameters: [problem.free[j]],
      message: `This fit takes x as set: the value that was dialled in. If x was measured, ${problem.free[j]} is ${brief(other.p[j])} instead of ${brief(p[j])}, which is ${brief(largest, 2)} errors away. Say whether x was set or measured.`
    }
  ]
}

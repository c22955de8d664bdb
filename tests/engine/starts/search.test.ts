import { expect, test } from 'vitest'
import { START_PROBLEMS, startInstance } from '../../support/start-problems'
import { HELD_OUT_PROBLEMS } from '../support/held-out-problems'
import { fit, times } from '../support/requests'

const INSTANCES = Number(process.env.START_RUNS ?? 2)

test.each([
  ['development', START_PROBLEMS],
  ['held-out', HELD_OUT_PROBLEMS]
])('solves the %s problems at random scales with no start values', (title, problems) => {
  const missed = problems.flatMap((problem, n) =>
    times(INSTANCES, (run) => 1000 * run + n).flatMap((seed) => {
      const { request, trueChi2 } = startInstance(problem, seed)
      // The global minimum cannot lie above the χ² of the true parameters.
      return (fit(request).statistics.chi2 ?? Infinity) <= trueChi2 + 1e-3 ? [] : `${problem[0]} (seed ${seed})`
    })
  )
  const all = problems.length * INSTANCES
  if (process.env.START_RUNS) console.log(`${title}: ${all - missed.length} of ${all} solved`, missed)
  // The search is random, so any change to it may trade one rare miss for another.
  expect(missed.length, missed.join(', ')).toBeLessThanOrEqual(0.02 * all)
})

/** Where x is uncertain, a steep curve inflates the error bars, and makes minima that are not the best. */
import { expect, test } from 'vitest'
import type { FitRequest, XValues } from '@shared/contract/request'
import { TotalCost } from '@main/engine/costs/total-cost'
import { runFit } from '@main/engine/fit'
import { prepare } from '@main/engine/problem/prepare'
import { Random } from '@main/engine/random'
import { START_PROBLEMS, startInstance } from '../../support/start-problems'
import { codesOf, evenly, expectNear, fit, times, xy } from '../support/requests'

const INSTANCES = Number(process.env.START_RUNS ?? 0)

/** σx is half the distance to the next point, or less near the ends, where many models cease to exist. */
function withUncertainX(problem: (typeof START_PROBLEMS)[number], seed: number, xValues: XValues) {
  const { x, sigma, values, modelAt } = startInstance(problem, seed)
  const random = new Random(seed + 1)
  const sigmaX = x.map((_, i) => (i < 2 || i > x.length - 3 ? 0 : (x[i + 1] - x[i - 1]) / 4))
  const moved = x.map((at, i) => at + sigmaX[i] * random.normal())
  const y = (xValues === 'set' ? moved : x).map((at, i) => (modelAt(at) || 0) + sigma[i] * random.normal())
  const uncertainties = [{ value: sigma }, { axis: 'x' as const, value: sigmaX }]
  const request: FitRequest = {
    datasets: [xy(xValues === 'set' ? x : moved, y, problem[1], undefined, { xValues, uncertainties })]
  }
  const cost = new TotalCost(prepare(request))
  return { request, trueCost: cost.value(Float64Array.from(cost.problem.free, (name) => values.get(name)!)) }
}

test.each(['set', 'measured'] as const)(
  'finds the minimum unaided where x is %s',
  (xValues) => {
    const problems = INSTANCES ? START_PROBLEMS : START_PROBLEMS.filter((_, n) => n % 3 === 0)
    const missed = problems.flatMap((problem, n) =>
      times(INSTANCES || 1, (run) => 1000 * run + n).flatMap((seed) => {
        const { request, trueCost } = withUncertainX(problem, seed, xValues)
        const { fit, result } = runFit(request)
        // The global minimum cannot lie above the cost of the true parameters.
        return (fit?.value ?? Infinity) <= trueCost + 1e-3 ? [] : `${problem[0]} (seed ${seed}) ${codesOf(result)}`
      })
    )
    const all = problems.length * (INSTANCES || 1)
    if (INSTANCES) console.log(`${xValues}: ${all - missed.length} of ${all} solved`, missed)
    expect(missed.length, missed.join(', ')).toBeLessThanOrEqual(0.03 * all)
  },
  600_000
)

test.each(['set', 'measured'] as const)('rough start values lead to the true growth where x is %s', (xValues) => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed)
    const x = evenly(0.5, 10, 10)
    const moved = x.map((at) => at + 0.25 * random.normal())
    const y = (xValues === 'set' ? moved : x).map((at) => 1.5 * Math.exp(at / 4) + 0.3 * random.normal())
    const uncertainties = [{ value: 0.3 }, { axis: 'x' as const, value: 0.25 }]
    const result = fit({
      datasets: [xy(xValues === 'set' ? x : moved, y, 'A*exp(x/tau)', undefined, { xValues, uncertainties })],
      parameters: { A: { start: 1 }, tau: { start: [1, 5, 8][seed % 3] } }
    })
    expectNear(result.parameters.tau.value, 4, 4 * result.parameters.tau.error!, `seed ${seed}`)
    expect(codesOf(result)).not.toContain('better-minimum')
  }
})

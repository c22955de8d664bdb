import { expect, test } from 'vitest'
import { TotalCost } from '@main/engine/costs/total-cost'
import { runFit } from '@main/engine/fit'
import { prepare } from '@main/engine/problem/prepare'
import { Random } from '@main/engine/random'
import { fromNearStart } from '@main/engine/starts/near-start'
import type { FitRequest } from '@shared/contract/request'
import { mean, squaresAboutMean, tabulate } from '@shared/numeric/arrays'

const nearStart = (request: FitRequest) => fromNearStart(new TotalCost(prepare(request)))

test.each([100, 50_000])('%i points of exp(k) x reach the closed form by the short way', (size) => {
  const random = new Random(size)
  const x = tabulate(size, (i) => 1 + i / size)
  const y = x.map((at) => 3 * at + 0.1 * random.normal())
  const request = (start: number, max?: number): FitRequest => ({
    datasets: [{ data: { type: 'xy', x, y }, uncertainties: [{ value: 0.1 }], model: 'exp(k)*x' }],
    parameters: { k: { start, max } }
  })
  const slope = mean(x.map((at, i) => at * y[i])) / mean(x.map((at) => at * at))
  expect(nearStart(request(1))!.p[0]).toBeCloseTo(Math.log(slope), 9)
  // A far start and a limit in the way are left to the trust region.
  expect([nearStart(request(-8)), nearStart(request(1, 1.05))]).toEqual([undefined, undefined])
  expect(runFit(request(-8)).result.parameters.k.value).toBeCloseTo(Math.log(slope), 8)
})

test('many unbinned values give their mean and its error', () => {
  const random = new Random(1)
  const values = tabulate(40_001, () => 5 + 2 * random.normal())
  const { mu, s } = runFit({
    datasets: [{ data: { type: 'unbinned', values }, model: 'exp(-(x - mu)^2/(2*s^2))/(s*sqrt(2*pi))' }],
    parameters: { mu: { start: 4 }, s: { start: 3 } }
  }).result.parameters
  const width = Math.sqrt(squaresAboutMean(values) / values.length)
  expect(mu.value).toBeCloseTo(mean(values), 7)
  expect(s.value).toBeCloseTo(width, 7)
  expect(mu.error).toBeCloseTo(width / Math.sqrt(values.length), 6)
})

test('with many points, a start at the wrong peak is still told of the right one', () => {
  const random = new Random(2)
  const x = tabulate(20_000, (i) => i / 2000)
  const y = x.map((at) => Math.exp(-8 * (at - 2) ** 2) + 4 * Math.exp(-8 * (at - 7) ** 2) + 0.1 * random.normal())
  const { result } = runFit({
    datasets: [{ data: { type: 'xy', x, y }, uncertainties: [{ value: 0.1 }], model: 'A*exp(-8*(x - mu)^2)' }],
    parameters: { A: { start: 1 }, mu: { start: 2.1 } }
  })
  expect(result.parameters.mu.value).toBeCloseTo(2, 1)
  expect(result.warnings[0]).toMatchObject({ code: 'better-minimum', message: expect.stringMatching(/mu = (7|6\.99)/) })
})

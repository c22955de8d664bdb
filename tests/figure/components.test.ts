import { expect, it } from 'vitest'
import { runFit } from '@main/engine/fit'
import { viewsOf } from '@main/engine/view/views'
import type { FitRequest } from '@shared/contract/request'
import { evenly } from '../engine/support/requests'

const X = evenly(0, 10, 41)
const peak = (x: number, centre: number) => Math.exp(-((x - centre) ** 2))

function curveOf(model: string, truth: (x: number) => number, rest: Partial<FitRequest> = {}) {
  const data = { type: 'xy', x: X, y: X.map(truth) } as const
  const request: FitRequest = { datasets: [{ data, model, uncertainties: [{ value: 0.1 }] }], ...rest }
  return viewsOf(request, runFit(request), {})[0].curve!
}

it('shows the peaks of a doublet that has a common factor', () => {
  const model = 'line(c) = exp(-(x - c)^2)\nA*(line(4) + line(6)/2) + B'
  const { x, components } = curveOf(model, (at) => 2 * peak(at, 4) + peak(at, 6) + 1)
  expect(components).toHaveLength(2)
  x.forEach((at, i) => {
    expect(components[0][i]).toBeCloseTo(2 * peak(at, 4) + 1, 8)
    expect(components[1][i]).toBeCloseTo(peak(at, 6) + 1, 8)
  })
})

it('does not take the branches of a condition for components', () => {
  expect(curveOf('if(x < 4.1, a + b*x, c - x)', (x) => (x < 4.1 ? 1 + x : 20 - x)).components).toEqual([])
})

it('ends a model of measured curves with the data, and not with a drop to 0', () => {
  const { x, y } = curveOf('a*ramp(x)', (at) => 2 + 2 * at, { curves: { ramp: { x: [0, 10], y: [1, 11] } } })
  expect([x[0], x.at(-1)]).toEqual([0, 10])
  x.forEach((at, i) => expect(y[i]).toBeCloseTo(2 + 2 * at, 8))
})

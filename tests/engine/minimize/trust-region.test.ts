import { describe, expect, test } from 'vitest'
import { METHODS } from '@shared/contract/methods'
import { TotalCost } from '@main/engine/costs/total-cost'
import { minimize } from '@main/engine/minimize/trust-region'
import { prepare } from '@main/engine/problem/prepare'
import { codesOf, evenly, expectNear, expectRelative, fit, LINE, lineRequest, total, xy } from '../support/requests'

// These call the minimiser itself, since a whole fit would hide its failure behind the search for start values.
describe.each(METHODS)('the %s method', (method) => {
  const rosenbrock = (parameters = {}) =>
    new TotalCost(
      prepare({
        datasets: [
          { data: { type: 'indexed', values: [0, 1] }, model: ['10*(u^2 - v)', 'u'], uncertainties: [{ value: 1 }] }
        ],
        parameters
      })
    )

  test("follows Rosenbrock's valley to (1, 1)", () => {
    const { p, outcome } = minimize(rosenbrock(), Float64Array.of(-1.2, 1), { method })
    expect(outcome).toBe('converged')
    p.forEach((value) => expectNear(value, 1, 1e-7))
  })

  test('lands exactly on a limit that cuts the valley', () => {
    const { p, outcome } = minimize(rosenbrock({ u: { max: 0.5 }, v: { min: -1 } }), Float64Array.of(-1.2, 1), {
      method
    })
    expect([outcome, p[0]]).toEqual(['converged', 0.5])
    expectNear(p[1], 0.25, 1e-7)
  })

  test('leaves a limit on which it starts', () => {
    const { p } = minimize(rosenbrock({ u: { min: -1 }, v: { min: 0 } }), Float64Array.of(-1, 0), { method })
    p.forEach((value) => expectNear(value, 1, 1e-7))
  })

  test.each([1e-12, 1, 1e12])('does not depend on a unit of %d', (unit) => {
    const x = evenly(0, 5 * unit, 20)
    const cost = new TotalCost(
      prepare({
        datasets: [
          xy(
            x,
            x.map((t) => (3 / unit) * Math.exp(-t / (2 * unit))),
            'A*exp(-x/tau)',
            0.01 / unit
          )
        ]
      })
    )
    const { p } = minimize(cost, Float64Array.of(1 / unit, 9 * unit), { method })
    expectRelative(p[0], 3 / unit, 1e-8)
    expectRelative(p[1], 2 * unit, 1e-8)
  })

  test('refits the slope of a line whose intercept meets its limit', () => {
    const result = fit(lineRequest({ method, parameters: { b: { min: 1.5 } } }))
    const slope = total(LINE.x.map((x, i) => x * (LINE.y[i] - 1.5))) / total(LINE.x.map((x) => x * x))
    expectRelative(result.parameters.a.value, slope, 1e-8)
    expect(codesOf(result)).toContain('at-bound')
  })

  test('finds the Poisson rate Σn/Σx', () => {
    const { a } = fit({
      method,
      datasets: [xy([1, 2, 3, 4], [2, 0, 9, 7], 'a*x', undefined, { cost: 'poisson' })]
    }).parameters
    expectRelative(a.value, 1.8, 1e-6)
    expectRelative(a.error, Math.sqrt(18) / 10, 1e-4)
  })
})

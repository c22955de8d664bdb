/** Of two answers that draw the same curve, the one that makes sense; and a model's physical domain. */
import { describe, expect, test } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { valueOf } from '../../formula/arbitraries'
import { codesOf, evenly, expectNear, fit, messageOf, noisy, startsAt, xy } from '../support/requests'

const logDose = evenly(-9, -4, 12)
const dose = [0, ...logDose.map((power) => 10 ** (power + 6))]
const PRISM = 'Bottom + (Top - Bottom)/(1 + 10^((LogEC50 - x)*HillSlope))'
const FALLING = { Bottom: 5, Top: 95, LogEC50: -6.5, HillSlope: -0.9 }

function expectTruth(model: string, x: number[], truth: Record<string, number>, rest: Partial<FitRequest>): void {
  const exact = x.map((at) => valueOf(model, { ...truth, x: at }))
  const sigma = 0.005 * (Math.max(...exact) - Math.min(...exact))
  const y = noisy(exact, (value) => value, sigma, rest.seed)
  const { parameters } = fit({ datasets: [xy(x, y, model, sigma)], ...rest })
  for (const [name, value] of Object.entries(truth))
    expectNear(parameters[name].value, value, 5 * parameters[name].error!, `${name} with seed ${rest.seed}`)
}

test.each<[string, number[], Record<string, number>]>([
  [PRISM, logDose, FALLING],
  [PRISM, logDose, { ...FALLING, HillSlope: 1.3 }],
  ['y_min + (y_max - y_min)/(1 + (x/IC50)^n)', dose, { y_min: 5, y_max: 95, IC50: 0.4, n: 1.2 }],
  ['lower + (upper - lower)/(1 + (x/EC50)^b)', dose.slice(1), { lower: 5, upper: 95, EC50: 0.4, b: -1.2 }],
  ['c + A/(1 + exp(-(x - x0)/w))', evenly(0, 10, 30), { c: 8, A: -5, x0: 4, w: 0.7 }],
  ['U/sqrt((x^2 - b)^2 + c*x^2)', evenly(1, 5, 40).map((power) => 10 ** power), { U: 4.5e6, b: 2.25e6, c: 2.5e5 }],
  [
    'A_slow*exp(-k_slow*x) + A_fast*exp(-k_fast*x)',
    evenly(0, 10, 80),
    { A_slow: 2, k_slow: 0.2, A_fast: 3, k_fast: 2 }
  ],
  ['Af*exp(-kFast*x) + As*exp(-kSlow*x)', evenly(0, 10, 80), { Af: 3, kFast: 2, As: 2, kSlow: 0.2 }],
  ['a*exp(-x/tau_slow) + b*exp(-x/tau_fast)', evenly(0, 10, 80), { a: 2, tau_slow: 5, b: 3, tau_fast: 0.5 }],
  ['100*ka/(V*(ka - ke))*(exp(-ke*x) - exp(-ka*x))', evenly(0.2, 24, 40), { ka: 1.2, V: 8, ke: 0.15 }]
])('%s', (model, x, truth) => {
  for (let seed = 0; seed < 6; seed++) expectTruth(model, x, truth, { seed })
})

test('Top stays above Bottom though the slope starts with the wrong sign', () => {
  expectTruth(PRISM, logDose, FALLING, { parameters: startsAt({ Bottom: 0, Top: 100, LogEC50: -6, HillSlope: 1 }) })
})

test('start values that put Top below Bottom are respected', () => {
  const turned = { Bottom: 95, Top: 5, LogEC50: -6.5, HillSlope: 0.9 }
  expectTruth(PRISM, logDose, turned, { parameters: startsAt(turned) })
})

test('curves that share their plateaus all turn round together', () => {
  for (let seed = 0; seed < 6; seed++) {
    const datasets = [-7.5, -6.5].map((LogEC50, n) => {
      const y = noisy(logDose, (x) => valueOf(PRISM, { ...FALLING, LogEC50, x }), 1, seed + 10 * n)
      return xy(logDose, y, PRISM.replace(/LogEC50|HillSlope/g, `$&_${n}`), 1)
    })
    expectNear(fit({ datasets, seed }).parameters.Top.value, 95, 3, `seed ${seed}`)
  }
})

describe('a domain', () => {
  const x = evenly(0, 5, 21)
  const slopeOf = (slope: number, a: NonNullable<FitRequest['parameters']>[string] = {}) =>
    fit({
      datasets: [
        xy(
          x,
          x.map((at) => 1 + slope * at),
          'a*x + b',
          0.1
        )
      ],
      parameters: { a: { domain: { min: 0 }, ...a } },
      bootstrap: { method: 'parametric', count: 20 }
    })

  test('changes nothing where the fit lies inside it', () => {
    expect(slopeOf(0.5).warnings).toEqual([])
  })

  test('holds the fit, and its bootstrap, where the data allow that', () => {
    const result = slopeOf(-0.02)
    expect(result.parameters.a.value).toBe(0)
    expect(result.bootstrap!.a['p2.5']).toBe(0)
    expect(messageOf(result, 'at-bound')).toContain('the lower end of its physical range')
  })

  test('gives way to data that rule it out, with a warning', () => {
    const result = slopeOf(-0.5)
    expectNear(result.parameters.a.value, -0.5, 1e-9)
    expect(messageOf(result, 'unphysical')).toContain('a below 0')
  })

  test.each([{ min: -1 }, { start: -0.1 }])('gives way to the user’s %j', (own) => {
    const result = slopeOf(-0.02, own)
    expectNear(result.parameters.a.value, -0.02, 1e-9)
    expect(codesOf(result)).toEqual([])
  })
})

/** Minima at which Gauss-Newton cannot come to rest: on a fold of the curve, and where a count of zero is expected. */
import { describe, expect, test } from 'vitest'
import { Random } from '@main/engine/random'
import {
  codesOf,
  evenly,
  expectNear,
  expectRelative,
  fit,
  messageOf,
  noisy,
  textbookLine,
  times,
  total,
  xy
} from '../support/requests'

describe('a parameter on a fold', () => {
  const x = evenly(0, 5, 21)
  const falling = noisy(x, (t) => 3 - 0.02 * t, 0.05)
  const line = textbookLine(x, falling, 0.05)
  const mean = total(falling) / x.length

  test.each([
    ['c + s^2*x', {}],
    ['c + s^2*x', { c: { start: 1 }, s: { start: 2 } }],
    ['c + (s - 7)^2*x', { c: { start: 1 }, s: { start: 8 } }],
    ['c + (1 - cos(s))*2*x', { c: { start: 1 }, s: { start: 0.3 } }]
  ])('%s is best where the slope is zero, and gets an upper limit', (model, parameters) => {
    const result = fit({ datasets: [xy(x, falling, model, 0.05)], parameters, profile: true })
    const { c, s } = result.parameters
    // The profile in u = s² is ((u − a)² − a²)/σ² for the line's slope a ± σ, which is negative.
    const limit = Math.sqrt(line.a + Math.hypot(line.a, line.aError))
    expectNear(s.value, model.includes('7') ? 7 : 0, 1e-6)
    expectRelative(c.value, mean, 1e-7)
    expectRelative(s.error, limit, 1e-2)
    expectRelative(s.errorUp, limit, 1e-2)
    expectRelative(c.error, line.bError, 1e-3)
    expect(result.warnings.filter(({ code }) => code !== 'poor-fit')).toMatchObject([
      { code: 'at-bound', parameters: ['s'] }
    ])
  })

  test.each([
    ['A*exp(-(s*x)^2)*cos(w*x)', (t: number) => 2 * Math.cos(2 * t)],
    ['sqrt(s^2 + (a*x)^2)', (t: number) => 2 * t + (t === 0 ? 0 : 1e-3)],
    ['c + s^2*x + t^2*sin(3*x)', () => 1],
    ['A*(exp(-k*x) - exp(-m*x))/(m - k)', (t: number) => 4 * t * Math.exp(-t)],
    ['A*exp(-k*x)*cosh(s*x)', (t: number) => 4 * Math.exp(-t)]
  ])('%s always has a result, whichever side of the fold the noise favours', (model, f) => {
    const places = evenly(0.2, 5, 30)
    for (let seed = 0; seed < 12; seed++) {
      const y = noisy(places, f, 0.05, seed)
      const result = fit({ datasets: [xy(places, y, model, 0.05)] })
      const trueChi2 = total(y.map((value, i) => ((value - f(places[i])) / 0.05) ** 2))
      expect(result.statistics.chi2 ?? NaN, `seed ${seed}: ${messageOf(result, 'not-converged')}`).toBeLessThanOrEqual(
        trueChi2 + 0.1
      )
    }
  })

  test('a bootstrap keeps the refits that end on the fold', () => {
    const { bootstrapInfo } = fit({ datasets: [xy(x, falling, 'c + s^2*x', 0.05)], bootstrap: { count: 100 } })
    expect(bootstrapInfo!.failed).toBe(0)
  })

  test('a fit that stops at the edge of its formula blames the parameter that is there', () => {
    const result = fit({ datasets: [xy(x, falling, 'c + sqrt(s)*x + d*sin(x)', 0.05)] })
    expect(result.warnings[0]).toMatchObject({ code: 'not-converged', parameters: ['s'] })
  })
})

describe('a Poisson fit with empty bins', () => {
  test('a line that would go below zero passes through it at the empty end', () => {
    const [x, counts] = [
      [0, 1, 2, 3, 4],
      [0, 1, 9, 14, 22]
    ]
    const result = fit({ datasets: [xy(x, counts, 'a*x + b', undefined, { cost: 'poisson' })], profile: true })
    // For m = a x, the likelihood is greatest at a = Σn/Σx.
    expectRelative(result.parameters.a.value, total(counts) / total(x), 1e-5)
    expectNear(result.parameters.b.value, 0, 1e-5)
    expect(result.parameters.a.errorUp).toBeGreaterThan(0)
    expect(result.warnings).toMatchObject([{ code: 'at-bound', parameters: ['b'] }])
  })

  test.each([
    ['N*exp(-x/tau) + bg', (t: number) => 30 * Math.exp(-t / 3)],
    ['N*exp(-(x - m)^2/(2*tau^2)) + bg', (t: number) => 30 * Math.exp(-((t - 18) ** 2) / 18)],
    ['N*exp(-(x - m)^2/(2*tau^2)) + bg + slope*x', (t: number) => 30 * Math.exp(-((t - 18) ** 2) / 18)]
  ])('%s finds the signal where there is no background', (model, f) => {
    const x = times(40, (i) => i)
    for (let seed = 0; seed < 12; seed++) {
      const random = new Random(seed)
      const counts = x.map((at) => random.poisson(f(at)))
      const result = fit({ datasets: [xy(x, counts, model, undefined, { cost: 'poisson' })] })
      expect(codesOf(result), `seed ${seed}`).not.toContain('not-converged')
      expectNear(result.parameters.tau.value, 3, 4 * result.parameters.tau.error!, `seed ${seed}`)
    }
  })

  test('so does a histogram', () => {
    const data = {
      type: 'histogram' as const,
      bins: 12,
      range: [0, 24] as [number, number],
      counts: [50, 26, 12, 7, 2, 0, 0, 0, 0, 0, 0, 0]
    }
    const result = fit({ datasets: [{ data, model: 'N*exp(-x/tau) + bg', density: false }] })
    expect(codesOf(result)).toEqual(['at-bound'])
  })
})

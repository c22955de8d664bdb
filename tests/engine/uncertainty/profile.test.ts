import { describe, expect, test } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { expectNear, expectRelative, fit, LINE, lineRequest, textbookLine, total, xy } from '../support/requests'

const line = textbookLine(LINE.x, LINE.y, LINE.sigma)
const measured = (values: number[], model: string[], rest: Partial<FitRequest>) =>
  fit({ datasets: [{ data: { type: 'indexed', values }, model, uncertainties: [{ value: 1 }] }], ...rest })

describe('profiles', () => {
  test('are parabolas for a linear model', () => {
    const { parameters, profiles } = fit(lineRequest({ profile: true }))
    expectRelative(parameters.b.errorDown, -line.bError, 1e-3)
    profiles!.a.values.forEach((a, n) => expectNear(profiles!.a.rise[n], ((a - line.a) / line.aError) ** 2, 1e-5))
  })

  test('rise by SSE/ndf without uncertainties', () => {
    const { a } = fit(lineRequest({ profile: true }, { uncertainties: [] })).parameters
    expectRelative(a.errorUp, textbookLine(LINE.x, LINE.y, Math.sqrt(line.sse / 4)).aError, 1e-3)
  })

  test('follow a change of variable: exp(u) = 2 ± 1 puts u between ln 1 and ln 3', () => {
    const { u } = measured([2], ['exp(u)'], { profile: true }).parameters
    expectRelative(u.errorDown, -Math.log(2), 1e-3)
    expectRelative(u.errorUp, Math.log(1.5), 1e-3)
  })

  test('give null on a side that never rises', () => {
    expect(measured([0.5], ['exp(u)'], { profile: true }).parameters.u.errorDown).toBeNull()
  })

  test.each([-1, -1e6])('give the distance to a limit at %d that comes first', (min) => {
    const { u } = measured([0.5], ['exp(u)'], { profile: true, parameters: { u: { min } } }).parameters
    expectRelative(u.errorDown, min - Math.log(0.5), 1e-6)
  })
})

describe('contours', () => {
  const spread = (values: number[]): number => (Math.max(...values) - Math.min(...values)) / 2

  test.each([0, 1e5])('of a line at x + %d lie where χ² has risen by 1 and 4, and span ±nσ', (offset) => {
    const x = LINE.x.map((at) => at + offset)
    const [{ levels }] = fit({ datasets: [xy(x, LINE.y, 'a*x + b', LINE.sigma)], contours: true }).contours!
    expect(levels.map(({ probability }) => Math.round(100 * probability))).toEqual([39, 86])
    for (const { nsigma, closed, x: slopes, y: intercepts } of levels) {
      expect(closed).toBe(true)
      slopes.forEach((a, n) => {
        const sse = total(x.map((at, i) => (LINE.y[i] - a * at - intercepts[n]) ** 2))
        expectRelative((sse - line.sse) / LINE.sigma ** 2, nsigma ** 2, 1e-3)
      })
      expectRelative(spread(slopes), nsigma * line.aError, 0.01)
    }
  })

  test('follow a banana to its tips, with a third parameter minimised away', () => {
    const [{ levels }] = measured([0, 0, 5], ['u', 'v - u^2', 'w + u + v'], { contours: [['u', 'v']] }).contours!
    for (const { nsigma, x, y } of levels) {
      x.forEach((u, n) => expectRelative(u * u + (y[n] - u * u) ** 2, nsigma ** 2, 1e-3))
      expectRelative(spread(x), nsigma, 0.02)
      expectRelative(Math.max(...y), nsigma ** 2 + 0.25, 0.03)
    }
  })

  test('run along a limit, and never beyond it', () => {
    const [{ levels }] = measured([0, 0], ['u', 'v'], { contours: true, parameters: { u: { min: -0.5 } } }).contours!
    expect(Math.min(...levels[0].x)).toBe(-0.5)
    levels[0].x.forEach((u, n) => u > -0.5 && expectRelative(Math.hypot(u, levels[0].y[n]), 1, 1e-3))
  })

  test('are marked open where the cost never rises that far', () => {
    const [{ levels }] = measured([1.5, 0], ['exp(u)', 'v'], { contours: true }).contours!
    expect(levels.map(({ closed }) => closed)).toEqual([true, false])
  })

  test('are empty for parameters that the data cannot tell apart', () => {
    expect(fit(lineRequest({ contours: true }, { model: '(a + b)*x' })).contours![0].levels[0].x).toEqual([])
  })
})

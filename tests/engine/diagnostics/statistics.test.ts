import { describe, expect, test } from 'vitest'
import { fewRunsProbability } from '@main/engine/diagnostics/runs-test'
import { expectRelative, fit, LINE, lineRequest, messageOf, textbookLine, times, total, xy } from '../support/requests'

const line = textbookLine(LINE.x, LINE.y, LINE.sigma)
const chi2 = line.sse / LINE.sigma ** 2
const LOG_TWO_PI = Math.log(2 * Math.PI)

test('the goodness of fit of a line follows its definitions', () => {
  const { statistics } = fit(lineRequest())
  expect(statistics).toMatchObject({ points: 6, ndf: 4 })
  expectRelative(statistics.chi2, chi2)
  // The upper tail of χ² with four degrees of freedom.
  expectRelative(statistics.pValue, Math.exp(-chi2 / 2) * (1 + chi2 / 2))
  expectRelative(statistics.rmse, Math.sqrt(line.sse / 4))
  expectRelative(statistics.r2, 1 - line.sse / line.syy)
  expectRelative(statistics.adjustedR2, 1 - ((line.sse / line.syy) * 5) / 4)
})

test('R² does not exist where y is constant', () => {
  expect(fit({ datasets: [xy([1, 2, 3], [0.1, 0.1, 0.1], 'a*x', 1)] }).statistics.r2).toBeNull()
})

describe('information criteria', () => {
  test('count the whole Gaussian likelihood', () => {
    const { aic, aicc, bic } = fit(lineRequest()).statistics
    const deviance = chi2 + 6 * (LOG_TWO_PI + 2 * Math.log(LINE.sigma))
    expectRelative(aic, deviance + 4)
    expectRelative(aicc, deviance + 4 + 12 / 3)
    expectRelative(bic, deviance + 2 * Math.log(6))
  })

  test('count the unknown variance as a parameter', () => {
    expectRelative(
      fit(lineRequest({}, { uncertainties: [] })).statistics.aic,
      6 * (LOG_TWO_PI + Math.log(line.sse / 6) + 1) + 6
    )
  })

  test('count ln det V once, whether V moves or not', () => {
    const aicWith = (source: object) =>
      fit(lineRequest({}, { model: '2*x + b', uncertainties: [{ value: 0.2 }, source] })).statistics.aic
    const residuals = LINE.y.map((y, i) => y - 2 * LINE.x[i])
    const squares = total(residuals.map((r) => (r - total(residuals) / 6) ** 2))
    const expected = squares / 0.04 + 6 * LOG_TWO_PI + 5 * Math.log(0.04) + Math.log(0.04 + 6 * 0.36) + 2
    expectRelative(aicWith({ value: 0.6, correlation: 1 }), expected)
    expectRelative(aicWith({ axis: 'x', value: 0.3, correlation: 1 }), expected)
  })

  test('count the factorials of Poisson counts', () => {
    const { aic, aicc } = fit({ datasets: [xy([1, 2], [0, 4], 'm', undefined, { cost: 'poisson' })] }).statistics
    expectRelative(aic, -2 * (-4 + 4 * Math.log(2) - Math.log(24)) + 2)
    expect(aicc).toBeNull()
  })

  test('count an unbinned likelihood', () => {
    const { aic } = fit({
      datasets: [{ data: { type: 'unbinned', values: [1, 2, 3] }, model: 'exp(-x/tau)/tau' }]
    }).statistics
    expectRelative(aic, 6 * (1 + Math.log(2)) + 2)
  })

  test('do not exist for a cost that is no likelihood', () => {
    expect(fit(lineRequest({}, { loss: 'huber' })).statistics.aic).toBeNull()
    const parameters = { a: { constraint: { mean: 2, sigma: 1 } } }
    expect(fit(lineRequest({ parameters }, { uncertainties: [] })).statistics.aic).toBeNull()
  })
})

describe('the F test', () => {
  test.each([{ hold: { b: 0 } }, { model: 'a*x' }])('against %j is the t test of the intercept', (request) => {
    const t = line.b / textbookLine(LINE.x, LINE.y, Math.sqrt(line.sse / 4)).bError
    for (const uncertainties of [[], [{ value: 0.3 }]]) {
      const { fTest } = fit(lineRequest({ fTest: request }, { uncertainties }))
      expect(fTest).toMatchObject({ ndfNumerator: 1, ndfDenominator: 4 })
      expectRelative(fTest!.f, t * t)
      // Both tails of Student's t with four degrees of freedom.
      expectRelative(fTest!.pValue, 1 - (t * (t * t + 6)) / (t * t + 4) ** 1.5)
    }
  })

  test.each([
    ['log(-x) + a', 'failed'],
    ['a*x + 1', 'no special case']
  ])('has no result against %s, and says why', (model, reason) => {
    const result = fit(lineRequest({ fTest: { model } }, { model: 'a*x^3 + b' }))
    expect(result.fTest).toEqual({ f: null, pValue: null, ndfNumerator: 1, ndfDenominator: 4 })
    expect(messageOf(result, 'unused-input')).toContain(reason)
  })
})

test('the runs test agrees with counting every order of five plus and seven minus signs', () => {
  const orders = times(2 ** 12, (bits) => times(12, (i) => ((bits >> i) & 1 ? 1 : -1))).filter(
    (signs) => total(signs) === -2
  )
  const runs = orders.map((signs) => signs.filter((sign, i) => sign !== signs[i - 1]).length)
  for (let most = 2; most <= 11; most++) {
    const expected = runs.filter((count) => count <= most).length / orders.length
    expectRelative(fewRunsProbability(Float64Array.from(orders[runs.indexOf(most)])), expected)
  }
})

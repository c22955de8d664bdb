import { describe, expect, test } from 'vitest'
import { evenly, expectNear, expectRelative, fit, LINE, lineRequest, textbookLine, xy } from '../support/requests'

const line = textbookLine(LINE.x, LINE.y, LINE.sigma)
const exact = (model: string, f: (x: number) => number, y: number[], x = evenly(1, 5, 12)) =>
  fit({ datasets: [xy(x, x.map(f), model, 0.01)], predict: { y } }).inversePredictions!.map((level) =>
    level.x.map(({ value }) => value!)
  )

describe('derived quantities', () => {
  test('carry the correlation, and may build on each other', () => {
    const { derived } = fit(lineRequest({ derived: { mid: '3.5*a + b', twice: '2*mid' } }))
    expectRelative(derived.mid.error, LINE.sigma / Math.sqrt(6))
    expectRelative(derived.twice.value, 2 * (3.5 * line.a + line.b))
  })

  test('have an error where only their combination of parameters is determined', () => {
    const { derived } = fit(lineRequest({ derived: { product: 'u*v', ratio: 'u/v' } }, { model: 'u*v*x + b' }))
    expectRelative(derived.product.error, line.aError, 1e-6)
    expect(derived.ratio.error).toBeNull()
  })

  test('are null, not NaN or ± 0, where they do not exist', () => {
    expect(fit(lineRequest({ derived: { root: 'sqrt(-a)', two: '2' } })).derived).toEqual({
      root: { value: null, error: null },
      two: { value: 2, error: null }
    })
  })
})

describe('bands', () => {
  test('are the textbook hyperbola for a line', () => {
    const { lower, upper } = fit(lineRequest({ band: { x: [0, 3.5, 20], nsigma: 2 } })).band!
    ;[0, 3.5, 20].forEach((x, i) => {
      expectRelative(lower[i], line.a * x + line.b - 2 * line.errorAt(x))
      expectRelative(upper[i], line.a * x + line.b + 2 * line.errorAt(x))
    })
  })

  test('when resampled, are the quantiles of a log-normal for exp(u·x)', () => {
    const { lower, upper } = fit({
      datasets: [xy([1], [1], 'exp(u*x)', 0.3)],
      band: { x: [3], method: 'resample', resamples: 40_000 }
    }).band!
    // A quantile of 40,000 draws is good to 0.7 % here.
    expectRelative(lower[0], Math.exp(-0.9), 0.025)
    expectRelative(upper[0], Math.exp(0.9), 0.025)
  })

  test('show a normalised density as normalised', () => {
    const data = { type: 'unbinned' as const, values: [1, 2, 3], range: [0, 200] as [number, number] }
    const { y, upper } = fit({ datasets: [{ data, model: 'exp(-x/tau)', normalize: true }], band: { x: [0] } }).band!
    expectRelative(y[0], 0.5, 1e-6)
    expectRelative(upper[0], 0.5 + 0.5 / Math.sqrt(3), 1e-4)
  })
})

describe('predictions', () => {
  test('read a calibration line in both directions', () => {
    const { predictions, inversePredictions } = fit(lineRequest({ predict: { x: [10], y: [8, 100] } }))
    expectRelative(predictions![0].value, 10 * line.a + line.b)
    expectRelative(predictions![0].error, line.errorAt(10))
    for (const { y, x } of inversePredictions!) {
      expect(x).toHaveLength(1)
      expectRelative(x[0].value, (y - line.b) / line.a)
      expectRelative(x[0].error, line.errorAt((y - line.b) / line.a) / line.a)
    }
  })

  test('take one list for each of several variables', () => {
    const data = { type: 'xy' as const, x: { u: [1, 0], v: [0, 1] }, y: [2, 3] }
    const [{ x, value, error }] = fit({
      datasets: [{ data, model: 'a*u + b*v', uncertainties: [{ value: 1 }] }],
      predict: { x: { v: [4], u: [3] } }
    }).predictions!
    expect(x).toEqual({ u: 3, v: 4 })
    expectRelative(value, 18)
    expectRelative(error, 5)
  })

  test('find both flanks of a peak, and nothing above it', () => {
    const [flanks, above] = exact('a - b*(x - m)^2', (x) => 4 - (x - 3) ** 2, [3, 5])
    expect(flanks.map((x) => x.toFixed(6))).toEqual(['2.000000', '4.000000'])
    expect(above).toEqual([])
  })

  test('take neither a pole nor a tail that underflows for a crossing', () => {
    expect(exact('a/(x - 0.1)', (x) => 1 / (x - 0.1), [0])).toEqual([[]])
    expect(exact('a*exp(-k*x)', (x) => Math.exp(-x), [0])).toEqual([[]])
  })

  test('find a crossing far out on a steep curve', () => {
    expectNear(exact('2^(k*x)', (x) => 2 ** x, [2 ** 900])[0][0], 900, 1e-4)
  })
})

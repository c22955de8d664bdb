import { describe, expect, it } from 'vitest'
import { Random } from '@main/engine/random'
import type { BatchSettings } from '@shared/batch/settings'
import { modelValues } from '@shared/batch/model-values'
import { PYTHON } from '../support/python'
import { startsAt } from '../support/requests'
import { BYO, byo, CONCENTRATIONS, fitAlone, formula, oracle, rowFitter } from './support'

const KINETIC_ROWS = 300
const OTHER_ROWS = 40

interface Row {
  y: number[]
  sigma?: number[]
  truth?: Record<string, number>
}

/** From the linear regime to saturation, with noisy, sparse and patchy rows among them. */
function kineticRows(x: readonly number[], hasSigmas: boolean): Row[] {
  const random = new Random(7)
  return Array.from({ length: KINETIC_ROWS }, (_, n) => {
    const [k, A] = [10 ** (7 * random.uniform() - 4) / Math.max(...x), 10 ** (-2 * random.uniform())]
    const only = random.index(x.length)
    const y = x.map((c, i) => {
      const value = byo(k, A, c) * (1 + [0.05, 0.2, 1][n % 3] * random.normal())
      if (n % 20 === 0) return n > 0 && i === only ? A : 0
      if (n % 5 === 1) return random.poisson(20 * Math.abs(value)) / 20
      return n % 5 === 2 && random.uniform() < 0.3 ? NaN : Math.max(0, value)
    })
    return { y, sigma: hasSigmas ? y.map((value) => 0.01 * A + 0.2 * (value || 0)) : undefined }
  })
}

/** What differs between each row and the same fit done alone. */
function differences(settings: BatchSettings, rows: readonly Row[]): string[] {
  const fit = rowFitter(settings, rows[0].sigma !== undefined)
  return rows.flatMap(({ y, sigma }, n) => {
    const row = fit(y, sigma)
    if (row.points < 3) return []
    if (row.flag === 'undetermined' || row.flag === 'exact-fit') return []
    const alone = fitAlone(settings, y, sigma)
    if (row.flag === 'local-minimum')
      return alone.warnings.some(({ code }) => code === 'better-minimum')
        ? []
        : [`row ${n} has no better minimum alone`]
    // Among shallow dips the scan may find a deeper one than a single fit's search does.
    const least = (sigma ? alone.statistics.chi2 : alone.statistics.sse) ?? Infinity
    if (row.flag === 'poorly-determined' && row.fit!.value <= least + 1e-3 * row.fit!.covariance.unit) return []
    if (row.flag === 'failed' || alone.status === 'failed')
      return row.flag === alone.status ? [] : [`row ${n} is "${row.flag}", and alone ${alone.status}`]
    return row.quantities.flatMap((name, j) => {
      const { value, error } = alone.parameters[name] ?? alone.derived[name]
      // Both minimisers stop within far less than a thousandth of a standard deviation.
      const isSame =
        error === null
          ? Number.isNaN(row.errors[j])
          : Math.abs(row.values[j] - value!) <= 1e-3 * error && Math.abs(row.errors[j] / error - 1) < 1e-3
      return isSame ? [] : [`row ${n}: ${name} = ${row.values[j]} ± ${row.errors[j]}, and alone ${value} ± ${error}`]
    })
  })
}

/** The rows that end more than a thousandth of a unit of χ² above the reference. */
function misses(settings: BatchSettings, rows: readonly Row[], least: readonly (number | null)[]): string[] {
  const fit = rowFitter(settings, rows[0].sigma !== undefined)
  return rows.flatMap(({ y, sigma }, n) => {
    const [row, best] = [fit(y, sigma), least[n]]
    if (best === null) return row.flag === 'failed' ? [] : [`row ${n} has too few points, and was fitted`]
    // Without limits the cost may fall for ever, as k goes to −∞.
    if (row.flag === 'failed' && !settings.model.parameters.k && fitAlone(settings, y, sigma).status === 'failed')
      return []
    if (row.flag === 'local-minimum') return row.fit!.value > 2 * best ? [] : [`row ${n} is flagged in vain`]
    const slack = sigma ? 1e-3 : (1e-3 * best) / row.points
    return row.fit && row.fit.value <= best + slack + 1e-20
      ? []
      : [`row ${n} (${row.flag}): ${row.fit?.value ?? row.reason} > ${best} ${row.values}`]
  })
}

const FREE = formula('A*(1 - exp(-43.11*k*x))')
const KINETIC_CASES: [string, BatchSettings, hasSigmas?: boolean][] = [
  ['within limits', { model: BYO, x: CONCENTRATIONS }],
  ['without limits', { model: FREE, x: CONCENTRATIONS }],
  ['with sigmas', { model: BYO, x: CONCENTRATIONS }, true],
  ['without their zeros', { model: BYO, x: CONCENTRATIONS, excludeZeros: true }],
  ['with a blank and the input pool', { model: BYO, x: [-1, 0, ...CONCENTRATIONS] }],
  ['in nM', { model: BYO, x: CONCENTRATIONS.map((c) => 1e9 * c) }],
  ['in tiny units, without limits', { model: FREE, x: CONCENTRATIONS.map((c) => 1e-9 * c) }]
]

describe('kinetic rows', () => {
  const cases = KINETIC_CASES.map(([name, settings, hasSigmas = false]) => ({
    name,
    settings,
    rows: kineticRows(settings.x, hasSigmas)
  }))

  it.skipIf(!PYTHON)('reach the minimum that a brute force finds', async () => {
    const least = await oracle<number | null>(
      'kinetic_minima',
      cases.map(({ settings, rows }) => ({
        x: settings.x,
        rows,
        bounded: settings.model === BYO,
        exclude_zeros: settings.excludeZeros ?? false
      }))
    )
    cases.forEach(({ name, settings, rows }, n) => expect.soft(misses(settings, rows, least[n]), name).toEqual([]))
  })

  it.each(cases)('$name equal the same fit done alone', ({ settings, rows }) =>
    expect(differences(settings, rows)).toEqual([])
  )
})

const steps = (from: number, step: number, size = 25): number[] =>
  Array.from({ length: size }, (_, i) => from + i * step)
const DOSES = steps(-1, 0.125).map((power) => 10 ** power)
const OTHER_CASES: [string, x: number[], truth: Record<string, number>, starts?: Record<string, number>][] = [
  ['a*x + b', steps(0, 1), { a: 0.2, b: -1 }],
  ['a*x + b', steps(1.7e9, 60), { a: 1e-3, b: -1.7e6 }],
  ['a*x^3 + b*x^2 + c*x + d', steps(-3, 0.25), { a: 0.2, b: -1, c: 1, d: 2 }],
  ['A*exp(-x/tau) + B', steps(0, 0.4), { A: 3, tau: 2, B: 1 }],
  ['A*exp(-x/tau) + B', steps(0, 0.4), { A: 3, tau: 2, B: 1 }, { tau: 1e4 }],
  ['A*exp(-k*x) + B', steps(0, 4e-9), { A: -3, k: 5e7, B: 1 }],
  ['V*x/(K + x)', DOSES, { V: 2, K: 4 }],
  ['V*x^n/(K^n + x^n)', DOSES, { V: 2, n: 2, K: 4 }],
  ['A*exp(-(x - mu)^2/(2*s^2))', steps(500, 1), { A: 3, mu: 512, s: 2 }],
  ['A*exp(-(x - mu)^2/8)', steps(500, 1), { A: 3, mu: 512 }],
  ['A*exp(-(x - mu)^2/(2*s^2))', steps(500, 1), { A: 3, mu: 512, s: 2 }, { mu: 511, s: -3 }],
  ['A*sin(w*x + phi)', steps(0, 0.4), { A: 2, w: 2, phi: 1 }],
  ['A*sin(w*x + phi)', steps(0, 0.4), { A: 2, w: 2, phi: 1 }, { w: 2, phi: 4 }],
  ['A*sin(w*x)/(w*x)', steps(-4.8, 0.4).map((x) => Math.round(10 * x) / 10), { A: 2, w: 2 }],
  ['A/(1 + exp(-(x - m)))', steps(0, 0.4), { A: 2, m: 5 }],
  ['A*x^b', DOSES, { A: 0.5, b: 0.5 }],
  ['exp(-k*x)', steps(0, 0.4), { k: 0.5 }]
]

const others = OTHER_CASES.map(([text, x, usual, starts = {}]) => {
  const model = formula(text, startsAt(starts))
  const random = new Random(3)
  // Beside 0, so that the reference need not know the limit of sin(x)/x.
  const beside = x.map((value) => value || 1e-30)
  const rows = Array.from({ length: OTHER_ROWS }, (): Row => {
    const truth = Object.fromEntries(
      Object.entries(usual).map(([name, value]) => [
        name,
        value + Math.min(0.1 * Math.abs(value), name === 'mu' ? 2 : Infinity) * random.normal()
      ])
    )
    const exact = modelValues(model, x.length, (name) => (name === 'x' ? Float64Array.from(beside) : truth[name]))
    return { truth, y: Array.from(exact, (value) => value + 0.1 * random.normal()) }
  })
  return { text, settings: { model, x }, beside, rows }
})

describe('rows of other formulas', () => {
  it.skipIf(!PYTHON)('reach the minimum that SciPy finds from the truth, or are flagged', async () => {
    const least = await oracle<number>(
      'minima',
      others.map(({ text, beside, rows }) => ({ formula: text, x: beside, rows }))
    )
    others.forEach(({ text, settings, rows }, n) => expect.soft(misses(settings, rows, least[n]), text).toEqual([]))
  })

  it.each(others)('$text (case %#) equal the same fit done alone', ({ settings, rows }) =>
    expect(differences(settings, rows)).toEqual([])
  )
})

it('fits a parabola over Unix time as well as over small x', () => {
  // About its middle the curve is u² − 2u + 3, and the residuals are orthogonal to every parabola.
  const u = [-2, -1, 0, 1, 2]
  const y = u.map((value, i) => value ** 2 - 2 * value + 3 + 0.01 * [1, -4, 6, -4, 1][i])
  const { cells } = rowFitter({ model: formula('a*x^2 + b*x + c'), x: u.map((value) => 1.7e9 + 3600 * value) })(y)
  expect(cells.a * 3600 ** 2).toBeCloseTo(1, 4)
  expect(cells.sse).toBeCloseTo(70e-4, 5)
  expect((cells.a_error * 3600 ** 2) / Math.sqrt(35e-4 / 14)).toBeCloseTo(1, 3)
})

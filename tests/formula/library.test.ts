import { describe, expect, test } from 'vitest'
import type { DatasetRequest } from '@shared/contract/request'
import { buildModel, libraryModel, refuseUnknownModelName } from '@shared/formula/library'
import { LIBRARY } from '@shared/formula/library-entries'
import { BACKGROUNDS } from '@shared/formula/library-entry'
import { parseFormula } from '@shared/formula/parse'
import { namesIn } from '@shared/formula/syntax'
import { evenly, expectNear, expectRelative, fit, times, total } from '../engine/support/requests'
import { valueOf } from './arbitraries'
import { MODEL_NAMES } from './library-names'

/** A library model at its example values, as plain functions. Values other than 1 expose a missing factor. */
function exampleOf(name: string) {
  const model = libraryModel(name)!
  const names = namesIn(parseFormula(model.formula)).filter((key) => key !== 'x' && key !== 'y')
  const p = Object.fromEntries(names.map((key, n) => [key, model.example?.[key] ?? 1.1 + 0.1 * n]))
  const f = (x: number, y = 0): number => valueOf(model.formula, { ...p, x, y })
  const derived = Object.fromEntries(
    Object.entries(model.derived ?? {}).map(([key, formula]) => [key, valueOf(formula, p)])
  )
  return { model, p, f, derived }
}

const integral = (f: (x: number) => number, from: number, to: number, cells = 400): number =>
  (total(times(cells, (i) => f(from + ((i + 0.5) * (to - from)) / cells))) * (to - from)) / cells
/** Over the whole axis, by x = centre + width·tan t. */
const area = (f: (x: number) => number, centre = 0.5, width = 0.1, cells = 400): number =>
  integral((t) => (width * f(centre + width * Math.tan(t))) / Math.cos(t) ** 2, -Math.PI / 2, Math.PI / 2, cells)

test.each(MODEL_NAMES)('%s recovers its own curve with no start values', (name) => {
  const { model, f, derived } = exampleOf(name)
  const { describes } = model.entry
  const [u, v] = [times(144, (i) => (i % 12) / 11), times(144, (i) => Math.floor(i / 12) / 3)]
  const [x, edges] = [evenly(0.01, 1, 100), evenly(0, 1, 41)]
  const data: DatasetRequest['data'] =
    describes === 'surface'
      ? { type: 'xy', x: { x: u, y: v }, y: u.map((at, i) => f(at, v[i])) }
      : describes === 'density'
        ? {
            type: 'histogram',
            edges,
            counts: times(40, (bin) => Math.round(1e7 * integral(f, edges[bin], edges[bin + 1], 20)))
          }
        : { type: 'xy', x, y: x.map((at) => f(at)) }
  const options = describes === 'density' ? { normalize: true } : { uncertainties: [{ value: 1e-3 }] }
  const result = fit({ datasets: [{ data, model: model.formula, ...options }], derived: model.derived })
  expect(result.statistics.chi2).toBeLessThan(describes === 'density' ? 5 : 1e-6)
  // The edges of a pulse are known only to the spacing of the points.
  for (const [key, value] of Object.entries(derived))
    expectRelative(result.derived[key].value, value, name === 'square-pulse' ? 0.03 : 2e-3, key)
})

describe('derived quantities mean what their names say', () => {
  type Example = ReturnType<typeof exampleOf>
  const peak = ({ f, p, derived: d }: Example) => [
    [f(p.mu + d.FWHM / 2), p.A / 2],
    [d.area, area(f)]
  ]
  const halves = ({ f, derived: d }: Example) => [[f(d.t_half) - f(1e3), (f(0) - f(1e3)) / 2]]
  const slope = (f: Example['f'], x: number): number => (f(x + 1e-6) - f(x - 1e-6)) / 2e-6
  const FACTS: Record<string, (example: Example) => number[][]> = {
    line: ({ f, derived: d }) => [[f(d.x_0), 0]],
    polynomial: ({ f, derived: d }) => [[slope(f, d.x_vertex), 0]],
    logarithm: ({ f, derived: d }) => [[f(30) - f(3), d.perDecade]],
    cosh: ({ f, p, derived: d }) => [[f(p.x0), d.minimum]],
    exponential: ({ f, derived: d }) => [
      [f(d.t_2) / f(0), 2],
      [f(d.tau) / f(0), Math.E]
    ],
    decay: halves,
    saturation: halves,
    'first-order': (example) => [...halves(example), [slope(example.f, 0), example.derived.kA]],
    'exponential-density': (example) => [...halves(example), [integral(example.f, 0, 5, 4000), 1]],
    'stretched-exponential': ({ f, derived: d }) => [
      [integral((u) => 2 * u * f(u * u), 0, 10, 4000) / f(0), d.tau_mean]
    ],
    // Boltzmann's constant in eV/K.
    arrhenius: ({ f, p, derived: d }) => [[f(2), p.A * Math.exp(-d.Ea_eV / (8.617333262e-5 * 2))]],
    // The slope of the Arrhenius plot is −E_a/R, with R in kJ/(mol K).
    'arrhenius-rate': ({ f, p }) => [[Math.log(f(2) / f(1)) * 2 * 8.314462618e-3, p.E_a]],
    'arrhenius-time': ({ f, p }) => [[Math.log(f(1) / f(2)) * 2 * 8.314462618e-3, p.E_a]],
    sine: ({ f, derived: d }) => [
      [f(0.1 + d.T), f(0.1)],
      [d.omega * d.T, 2 * Math.PI]
    ],
    'damped-oscillation': ({ f, p, derived: d }) => [[Math.log((f(0) - p.c) / (f(d.T) - p.c)), Math.PI / d.Q]],
    'velocity-resonance': ({ f, derived: d }) => [
      [slope(f, d.x_0), 0],
      [f(Math.hypot(d.x_0, d.bandwidth / 2) + d.bandwidth / 2), f(d.x_0) / Math.SQRT2],
      [d.Q, d.x_0 / d.bandwidth]
    ],
    'amplitude-resonance': ({ f, derived: d }) => [[f(d.x_0) / f(0), d.Q]],
    'low-pass': ({ f, p, derived: d }) => [[f(1 / (2 * Math.PI * d.tau)), p.A / Math.SQRT2]],
    'high-pass': ({ f, p, derived: d }) => [[f(1 / (2 * Math.PI * d.tau)), p.A / Math.SQRT2]],
    'single-slit': ({ f, p, derived: d }) => [
      [f(p.x0 + d.firstMinimum), p.B],
      [f(p.x0 + d.FWHM / 2), p.B + p.I0 / 2]
    ],
    'gaussian:1:none': peak,
    'lorentzian:1:none': peak,
    'pseudo-voigt:1:none': peak,
    logistic: ({ f, p, derived: d }) => [
      [slope(f, p.x0), d.maxSlope],
      [f(d.t_2 - 2) / f(-2), 2]
    ],
    hill: ({ f, p, derived: d }) => [[f(d.EC90), 0.9 * p.Vmax]],
    'michaelis-menten': ({ f, derived: d }) => [[slope(f, 0), d.efficiency]],
    'erf-step': ({ f, p, derived: d }) => [
      [f(p.x0 + d.rise10to90 / 2), p.c + 0.9 * p.A],
      [slope(f, p.x0 + d.FWHM / 2), slope(f, p.x0) / 2]
    ],
    'square-pulse': ({ f, p, derived: d }) => [[integral(f, 0, 1) - p.c, d.area]],
    'normal-density': ({ f, p, derived: d }) => [
      [area(f), 1],
      [f(p.mu + d.FWHM / 2), f(p.mu) / 2]
    ],
    'gaussian-mixture:3': ({ f }) => [[area(f), 1]],
    'consecutive-reactions': ({ f, derived: d }) => [[slope(f, d.t_max), 0]],
    'reversible-reaction': ({ f, p, derived: d }) => [
      [(p.A0 - f(9)) / f(9), d.K],
      [(f(0) - f(9)) / (f(d.tau) - f(9)), Math.E]
    ],
    binding: ({ f, p, derived: d }) => [[(p.c0 - f(9)) ** 2 / f(9), d.K_d]],
    'one-compartment': ({ f, derived: d }) => [
      [slope(f, d.t_max), 0],
      [integral((u) => 2 * u * f(u * u), 0, 2.5, 100), d.AUC]
    ],
    'two-compartments': ({ f, derived: d }) => [[integral((u) => 2 * u * f(u * u), 0, 3, 200), d.AUC]],
    sir: ({ f, p, derived: d }) => [[slope(f, 0) / p.I0 / p.gamma + 1, d.R_0 * (1 - p.I0 / p.N)]],
    'fall-with-drag': ({ f, derived: d }) => [[f(9) - f(8), d.v_terminal]],
    heater: ({ f, p, derived: d }) => [[f(p.tau) - p.T_a, d.rise * (1 - 1 / Math.E)]],
    'gaussian-2d': ({ f, p, derived: d }) => [
      [area((x) => area((y) => f(x, y) - p.B, p.y0, 2, 50), p.x0, 0.2, 50), d.volume],
      [f(p.x0 + d.FWHM_x / 2, p.y0 + d.FWHM_y / 2), p.B + p.A / 4]
    ]
  }

  test.each(Object.keys(FACTS))('%s', (name) => {
    for (const [actual, expected] of FACTS[name](exampleOf(name))) expectNear(actual, expected, 1e-4)
  })
})

test('every order and background gives balanced LaTeX, and derived quantities of known names', () => {
  for (const entry of LIBRARY) {
    for (const order of [entry.order?.least, entry.order?.most]) {
      for (const background of BACKGROUNDS) {
        const { formula, derived = {}, latex } = buildModel(entry, order, background)
        const names = namesIn(parseFormula(formula))
        expect(latex.split('{').length).toBe(latex.split('}').length)
        for (const [name, text] of Object.entries(derived)) {
          expect(names).not.toContain(name)
          expect(names).toEqual(expect.arrayContaining(namesIn(parseFormula(text))))
        }
      }
    }
  }
})

test('models are found by name, and formulas are left alone', () => {
  expect(
    ['poly3', 'Cubic', 'Power law', 'gauss:2:linear', 'a*x', 'exp(x)'].map((text) => libraryModel(text)?.name)
  ).toEqual(['polynomial:3', 'polynomial:3', 'power-law', 'gaussian:2:linear', undefined, undefined])
  expect(() => libraryModel('poly99')).toThrow('from 0 to 20')
  expect(() => libraryModel('gaussian:1:wavy')).toThrow('no background')
  expect(() => refuseUnknownModelName('gausian')).toThrow('Did you mean "gaussian"')
})

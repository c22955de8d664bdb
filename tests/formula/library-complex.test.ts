/** The complex models of the library, against circuits that are worked out here from their parts. */
import { test } from 'vitest'
import { libraryModel } from '@shared/formula/library'
import { COMPLEX_LIBRARY } from '@shared/formula/library-complex'
import { mapValues } from '@shared/records'
import { evenly, expectRelative, fit } from '../engine/support/requests'

type Complex = [number, number]
const series = (...parts: Complex[]): Complex => parts.reduce((a, b) => [a[0] + b[0], a[1] + b[1]])
const over = ([a, b]: Complex, [c, d]: Complex): Complex => [
  (a * c + b * d) / (c * c + d * d),
  (b * c - a * d) / (c * c + d * d)
]
const beside = (a: Complex, b: Complex): Complex => over([1, 0], series(over([1, 0], a), over([1, 0], b)))
const [R, L, C] = [220, 0.05, 1e-7]
const resistor = (ohms = R): Complex => [ohms, 0]
const coil = (w: number): Complex => [0, w * L]
const capacitor = (w: number): Complex => [0, -1 / (w * C)]
const loop = (w: number) => series(resistor(), coil(w), capacitor(w))
const constantPhase = (w: number, n: number, tau: number): Complex => [
  (R * Math.cos((n * Math.PI) / 2)) / (w * tau) ** n,
  (-R * Math.sin((n * Math.PI) / 2)) / (w * tau) ** n
]
const corner = { A: 1, tau: R * C }
const tuned = { f_0: 1 / (2 * Math.PI * Math.sqrt(L * C)), Q: Math.sqrt(L / C) / R }
const resonant = { ...tuned, A: 1, bandwidth: R / (2 * Math.PI * L) }

const CIRCUITS: Record<string, [(w: number) => Complex, Record<string, number>]> = {
  'bode-low-pass': [(w) => over(capacitor(w), series(resistor(), capacitor(w))), corner],
  'bode-high-pass': [(w) => over(resistor(), series(resistor(), capacitor(w))), corner],
  'bode-resonance': [(w) => over(capacitor(w), loop(w)), resonant],
  'bode-band-pass': [(w) => over(resistor(), loop(w)), resonant],
  'bode-resonant-high-pass': [(w) => over(coil(w), loop(w)), resonant],
  'bode-notch': [(w) => over(series(resistor(22), coil(w), capacitor(w)), loop(w)), { ...resonant, d: 0.1 }],
  'impedance-rc': [(w) => series(resistor(30), beside(resistor(), capacitor(w))), { R0: 30, R1: R, C, tau: R * C }],
  'impedance-rlc': [loop, { R, L, C, ...tuned }],
  'impedance-randles': [
    (w) => series(resistor(30), beside(series(resistor(), [900 / Math.sqrt(w), -900 / Math.sqrt(w)]), capacitor(w))),
    { R_s: 30, R_ct: R, A_W: 900, C_dl: C }
  ],
  'impedance-arcs': [
    (w) => series(resistor(30), beside(resistor(), constantPhase(w, 0.8, 1e-4))),
    { R0: 30, R1: R, tau1: 1e-4, n1: 0.8 }
  ]
}

test.each(COMPLEX_LIBRARY.map(({ id }) => id))('%s finds its circuit with no start values', (id) => {
  const [valueAt, expected] = CIRCUITS[id]
  const { formula, derived, domain } = libraryModel(id)!
  const x = evenly(1, 5.5, 50).map((power) => 10 ** power)
  const values = x.map((f) => valueAt(2 * Math.PI * f))
  const data = { type: 'xy' as const, x, y: values.map(([re]) => re), yImag: values.map(([, im]) => im) }
  const result = fit({
    datasets: [{ data, model: formula, uncertainties: [{ value: 0.01, relative: true, reference: 'data' }] }],
    parameters: mapValues(domain ?? {}, (own) => ({ domain: own })),
    derived
  })
  const found = { ...result.parameters, ...result.derived }
  for (const [name, value] of Object.entries(expected)) expectRelative(found[name].value, value, 1e-4, name)
})

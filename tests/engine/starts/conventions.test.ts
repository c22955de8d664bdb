import { expect, test } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { evenly, expectNear, fit, xy } from '../support/requests'

const x = evenly(0, 10, 80)
const bump = (t: number, m: number, s: number): number => Math.exp(-((t - m) ** 2) / (2 * s * s))
const PEAKS = 'A*exp(-(x - m)^2/(2*s^2)) + B*exp(-(x - n)^2/(2*t^2))'
const peaks = (t: number): number => bump(t, 3, 0.4) + 2 * bump(t, 7, 0.6)

test.each<[string, string, (t: number) => number, FitRequest['parameters'], Record<string, number>]>([
  ['positive widths, and peaks from left to right', PEAKS, peaks, {}, { A: 1, m: 3, s: 0.4, B: 2, n: 7, t: 0.6 }],
  ['peaks in the order of their start values', PEAKS, peaks, { m: { start: 6.8 }, n: { start: 3.1 } }, { m: 7, n: 3 }],
  [
    'peaks by their centres where the width is named first',
    'A*g^2/(g^2 + (x - m)^2) + B*h^2/(h^2 + (x - n)^2)',
    (t) => 1 / (1 + (t - 3) ** 2) + 1 / (1 + 9 * (t - 7) ** 2),
    {},
    { m: 3, g: 1, n: 7 }
  ],
  [
    'a positive amplitude and a phase in (−π, π]',
    'A*sin(w*x + p)',
    (t) => -2 * Math.sin(3 * t + 1),
    {},
    { A: 2, w: 3, p: 1 - Math.PI }
  ],
  ['the frequency below the Nyquist limit', 'A*cos(w*x)', (t) => Math.cos((2 * Math.PI * 7.9 + 2) * t), {}, { w: 2 }],
  [
    'the alias that the start value asks for',
    'A*cos(w*x)',
    (t) => Math.cos(2 * t),
    { w: { start: 51.6 } },
    { w: 2 * Math.PI * 7.9 + 2 }
  ]
])('reports %s', (_, model, f, parameters, expected) => {
  const result = fit({ datasets: [xy(x, x.map(f), model, 0.01)], parameters })
  expect(result.warnings).toEqual([])
  for (const [name, value] of Object.entries(expected)) expectNear(result.parameters[name].value, value, 1e-6, name)
})

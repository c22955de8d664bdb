/** Each construct, written so that it has a closed form, must give what that plain formula gives in every kind of fit. */
import { describe, expect, test } from 'vitest'
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import { expectAlike } from './support/alike'
import { evenly, expectNear, fit, messageOf, noisy, times, xy } from './support/requests'

const x = evenly(0.5, 8, 16)
const decay = (at: number) => 50 * Math.exp(-at / 2.5) + 5
const y = noisy(x, decay, 0.8)
const PLAIN = 'A*exp(-x/tau) + B'
const curves = { ramp: { x: [-20, 20], y: [-40, 40] }, box: { x: [0, 0.25], y: [4, 4] } }
const WRITTEN: Record<string, string> = {
  definitions: 'fall(t) = A*exp(-t/tau)\nif(x > -5 and x < 99, fall(x), 0) + B',
  integral: 'integral(A/tau*exp(-u/tau), u, x, inf) + B',
  sum: 'A/sum((x/tau)^n/gamma(n + 1), n, 0, 50) + B',
  solve: 'solve(tau*log(v) = -x, v, 0, inf)*A + B',
  curve: 'A*exp(-ramp(x)/(2*tau)) + B',
  'convolve with a curve': 'convolve(box(x), step(x)*A*exp(-x/tau))/(4*tau*expm1(0.25/tau)) + B',
  convolve: 'convolve(step(x)*A*exp(-x/tau), if(x > 0 and x < 0.25, 4, 0))/(4*tau*expm1(0.25/tau)) + B',
  complex: 'abs(A*exp(-x/tau + const.j*x)) + B'
}
const counts = y.map(Math.round)
const edges = evenly(0.5, 8.5, 17)
const values = times(60, (i) => 0.5 - 2.5 * Math.log(1 - (0.95 * (i + 0.5)) / 60))
const onX = [{ value: 0.8 }, { axis: 'x' as const, value: 0.05 }]
const SETTINGS: Record<string, [Partial<DatasetRequest>, Partial<FitRequest>?]> = {
  'profiles, a band and predictions': [
    {},
    { profile: true, band: { x: [1, 4.2] }, predict: { x: [3], y: [20] }, derived: { h: 'tau*log(2)' } }
  ],
  'a bootstrap': [{}, { bootstrap: { count: 8 } }],
  'set x': [{ uncertainties: onX }],
  'measured x': [{ uncertainties: onX, xValues: 'measured' }],
  'a common gain': [
    { uncertainties: [{ value: 0.8 }, { value: 0.03, relative: true, reference: 'model', correlation: 1 }] }
  ],
  'a robust loss': [{ loss: 'huber' }],
  counts: [{ data: { type: 'xy', x, y: counts }, uncertainties: [], cost: 'poisson' }],
  'a histogram': [{ data: { type: 'histogram', edges, counts }, uncertainties: [], density: false }],
  'unbinned values': [
    { data: { type: 'unbinned', values, range: [0.5, 8] }, uncertainties: [], normalize: true },
    { parameters: { A: { start: 1, fixed: true }, B: { start: 0, fixed: true }, tau: { start: 2 } } }
  ]
}

const parameters = { A: { start: 45 }, tau: { start: 2 }, B: { start: 4 } }

describe.each(Object.entries(WRITTEN))('%s', (_, model) => {
  test.each(Object.entries(SETTINGS))('with %s', (_, [dataset, rest]) => {
    const request = (formula: string) => ({ datasets: [xy(x, y, formula, 0.8, dataset)], curves, parameters, ...rest })
    expectAlike(request(model), request(PLAIN))
  })

  test('with no start values', () => {
    expectAlike({ datasets: [xy(x, y, model, 0.8)], curves }, { datasets: [xy(x, y, PLAIN, 0.8)] })
  })
})

test('shared definitions tie the parameters of two datasets', () => {
  const second = noisy(x, (at) => 0.75 * (decay(at) - 5), 0.8, 2)
  const derived = { sum: 'A + A2' }
  expectAlike(
    {
      datasets: [xy(x, y, 'A*fall + B', 0.8), xy(x, second, 'A2*fall', 0.8)],
      definitions: 'A2 = 0.75*A; fall = exp(-x/tau)',
      derived
    },
    { datasets: [xy(x, y, PLAIN, 0.8), xy(x, second, '0.75*A*exp(-x/tau)', 0.8)], derived: { sum: '1.75*A' } }
  )
})

describe('complex data are fitted as their two parts', () => {
  const re = noisy(x, (at) => 3 / (1 + (at / 2) ** 2), 0.05)
  const im = noisy(x, (at) => (-1.5 * at) / (1 + (at / 2) ** 2), 0.05, 2)
  const moduli = re.map((part, i) => Math.hypot(part, im[i]))
  const angles = re.map((part, i) => Math.atan2(im[i], part))
  const FORMS = {
    'real and imaginary': { y: re, yImag: im },
    negated: { y: re, yImag: im.map((part) => -part), negated: true },
    degrees: { y: moduli, phase: angles.map((angle) => (angle * 180) / Math.PI) },
    'dB and radians': { y: moduli.map((size) => 20 * Math.log10(size)), phase: angles, decibel: true, radians: true }
  }
  test.each(Object.entries(FORMS))('%s', (_, form) => {
    const parts = [xy(x, re, 'A/(1 + (x/c)^2)'), xy(x, im, '-A*x/c/(1 + (x/c)^2)')]
    const datasets = [{ data: { type: 'xy' as const, x, ...form }, model: 'A/(1 + j*x/c)' }]
    expectAlike({ datasets, profile: true }, { datasets: parts, profile: true })
  })
})

test.each([0, 0.5])('an implicit line is the line through measured x, at the correlation %s', (correlation) => {
  const line = noisy(x, (at) => 2 * at + 1, 0.8)
  const uncertainties = [
    { value: 0.8, correlation },
    { axis: 'x' as const, value: 0.3 }
  ]
  const request = (model: string) => ({
    datasets: [xy(x, line, model, undefined, { uncertainties, xValues: 'measured' as const })],
    profile: true
  })
  expectAlike(request('0 = a*x + b - y'), request('a*x + b'))
})

test.each([
  ['a circle far from 0', '0 = (x - a)^2 + y^2 - r^2', 1.7e9, 2],
  ['an exponent that could run away', '0 = abs((x - a)/r)^n + abs(y/r)^n - 1', 0, 3.5]
])('%s is found with no start values', (_, model, centre, power) => {
  const angles = evenly(0.05, 6.2, 200)
  const along = (wave: number) => 3 * Math.sign(wave) * Math.abs(wave) ** (2 / power)
  const x = noisy(angles, (angle) => centre + along(Math.cos(angle)), 0.02)
  const y = noisy(angles, (angle) => along(Math.sin(angle)), 0.02, 2)
  const { a, r } = fit({ datasets: [xy(x, y, model)] }).parameters
  expectNear(a.value, centre, 0.01)
  expectNear(Math.abs(r.value!), 3, 0.01)
})

test.each([
  ['a share of the modulus', (size: number) => 0.03 * size, /about (2\.[5-9]|3(\.[0-5])?) % of the model/],
  ['constant', () => 0.003, /^$/]
])('unweighted complex data whose noise is %s are told of it where it matters', (_, sigmaOf, says) => {
  const f = evenly(-1, 2, 60).map((power) => 10 ** power)
  const part = (exact: (at: number) => number, seed: number) =>
    noisy(f, () => 0, 1, seed).map((pull, i) => exact(f[i]) + pull * sigmaOf(1 / Math.hypot(1, f[i])))
  const data = {
    type: 'xy' as const,
    x: f,
    y: part((at) => 1 / (1 + at * at), 1),
    yImag: part((at) => -at / (1 + at * at), 2)
  }
  expect(messageOf(fit({ datasets: [{ data, model: 'A/(1 + j*x/c)' }] }), 'approximate-errors')).toMatch(says)
})

/** The curves come from closed forms or from plain Runge–Kutta steps. A fit must be as good as the truth, and near it. */
import { describe, expect, test } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { runFit } from '@main/engine/fit'
import { solved } from '../../../scripts/runge-kutta.mjs'
import {
  codesOf,
  evenly,
  expectNear,
  expectRelative,
  fit,
  messageOf,
  noisy,
  times,
  total,
  xy
} from '../support/requests'

type Slopes = (y: number[]) => number[]
const stateOf = (slopes: Slopes, start: number[], x: number[], state = 0): number[] =>
  solved(slopes, start, x).map((y: number[]) => y[state])

function measured(model: string, x: number[], exact: number[], share = 0.01, seed = 1) {
  const sigma = share * (Math.max(...exact) - Math.min(...exact))
  const noise = noisy(x, () => 0, sigma, seed)
  const y = exact.map((value, i) => value + noise[i])
  const request: FitRequest = { datasets: [xy(x, y, model, sigma)] }
  return { request, chi2: total(noise.map((miss) => (miss / sigma) ** 2)) }
}

function expectFound(model: string, x: number[], exact: number[], truth: Record<string, number>) {
  const { request, chi2 } = measured(model, x, exact)
  const result = fit(request)
  expect(result.statistics.chi2).toBeLessThanOrEqual(chi2 + 0.01)
  for (const [name, value] of Object.entries(truth))
    expectNear(result.parameters[name].value, value, 4 * result.parameters[name].error!, name)
  return result
}

const chain = (t: number, k1: number, k2: number) => (k1 * (Math.exp(-k1 * t) - Math.exp(-k2 * t))) / (k2 - k1)

describe('a system with no start values', () => {
  test.each([
    [1, 1],
    [1e-9, 1e17],
    [3e7, 1e-9]
  ])('finds predator and prey from the prey, with time in units of %d and numbers in units of %d', (unit, size) => {
    const t = evenly(0, 40, 80)
    const prey = stateOf(([H, L]) => [0.5 * H - 0.025 * H * L, 0.02 * H * L - 0.9 * L], [30, 5], t)
    expectFound(
      "H' = a*H - b*H*L; L' = b*H*L - c*L; H(0) = H0; L(0) = L0; H",
      t.map((at) => at * unit),
      prey.map((value) => value * size),
      { a: 0.5 / unit, b: 0.02 / unit / size, c: 0.9 / unit, H0: 30 * size }
    )
  })

  test('finds a wide pendulum over thirty periods, with a positive frequency', () => {
    const t = evenly(0.1, 55, 300)
    const angle = stateOf(([phi, speed]) => [speed, -16 * Math.sin(phi) - 0.05 * speed], [-2.2, 1], t)
    const model = "phi'' = -w^2*sin(phi) - g*phi'; phi(0) = a; phi'(0) = v"
    expect(codesOf(expectFound(model, t, angle, { w: 4, g: 0.05, a: -2.2, v: 1 }))).toEqual([])
  })

  test('finds the frequency and the phase of a drive', () => {
    const t = evenly(0, 30, 150)
    const y = stateOf(([u, time]) => [3 * Math.sin(2.3 * time - 2) - 0.4 * u, 1], [5, 0], t)
    expectFound("u' = F*sin(W*x + p) - u/tau; u(0) = u0", t, y, { F: 3, W: 2.3, p: -2, tau: 2.5, u0: 5 })
  })

  test('finds rates that lie eight decades apart', () => {
    const t = times(60, (i) => 1e-7 * 1e11 ** (i / 59))
    const exact = t.map((at) => chain(at, 2e5, 1e-3))
    expectFound('A -> B -> C : k1, k2; A(0) = 1; B', t, exact, { k1: 2e5, k2: 1e-3 })
  })

  test('finds a negative coefficient', () => {
    const t = evenly(0, 8, 40)
    const exact = t.map((at) => 4 * Math.exp(-0.5 * at) + 6)
    expectFound("y' = a*y + b; y(0) = y0", t, exact, { a: -0.5, b: 3, y0: 10 })
  })

  test('finds an activation energy where x is a temperature', () => {
    const rise = evenly(5, 300, 50)
    const left = stateOf(([c, T]) => [-1e12 * Math.exp(-19_000 / T) * c, 1], [1, 330], rise)
    const T = rise.map((at) => 330 + at)
    expectFound("c' = -A*exp(-E/(8.314*x))*c; c(330) = 1", T, left, { E: 19_000 * 8.314 })
  })

  test('finds rates from the logarithm of a very large number', () => {
    const t = evenly(0, 1e-6, 40)
    const exact = t.map(
      (at) => Math.log10((2e6 * 1e17) / ((2e6 + 1e-10 * 1e17) * Math.exp(2e6 * at) - 1e-10 * 1e17)) - 12
    )
    expectFound("n' = -a*n - b*n^2; n(0) = 1e17; c + log10(n)", t, exact, { a: 2e6, b: 1e-10, c: -12 })
  })

  test('finds three rates in a chain of 32 species', () => {
    const t = evenly(0.5, 40, 60)
    const rateOf = (n: number) => (n === 0 ? 0.3 : n < 31 ? 2 : 0.1)
    const flows = (y: number[]) => y.map((value, n) => (n > 0 ? rateOf(n - 1) * y[n - 1] : 0) - rateOf(n) * value)
    const exact = stateOf(flows, [1, ...times(31, () => 0)], t, 31)
    const steps = times(30, (n) => `S${n + 1} -> S${n + 2} : k`)
    const model = ['S0 -> S1 : first', ...steps, 'S31 -> 0 : last', 'S0(0) = 1', 'S31'].join('\n')
    expectFound(model, t, exact, { first: 0.3, k: 2, last: 0.1 })
  })

  test('keeps a start value that is given for one rate, and reports its progress', () => {
    const t = evenly(0.1, 10, 40)
    const exact = t.map((at) => 5 * chain(at, 2, 0.3))
    const { request } = measured('A -> B -> C : k1, k2; A(0) = A0; B', t, exact)
    const shares: number[] = []
    const { result } = runFit({ ...request, parameters: { k1: { start: 0.25 } } }, (_, share) => shares.push(share))
    expectRelative(result.parameters.k1.value, 0.3, 0.05)
    expect(shares.length).toBeGreaterThan(5)
    expect(shares).toEqual([...shares].sort((a, b) => a - b))
    expect(shares.at(-1)).toBeLessThanOrEqual(1)
  })

  test('calls data without noise exact, and ends on data that are all 0', () => {
    const t = evenly(0, 10, 40)
    const resultFor = (y: number[]) => fit({ datasets: [xy(t, y, 'A -> B : k; A(0) = a; B')] })
    expect(codesOf(resultFor(t.map((at) => 3 - 3 * Math.exp(-at))))).toEqual(['exact-fit'])
    expect(codesOf(resultFor(t.map(() => 0)))).not.toEqual([])
  })

  test('fails with the reason where every solution runs away', () => {
    const t = evenly(1, 5, 20)
    const result = fit({ datasets: [xy(t, t, "y' = (1 + k^2)*y^2; y(0) = 1", 0.1)] })
    expect(result.status).toBe('failed')
    expect(messageOf(result, 'not-converged')).toContain('runs away')
  })
})

describe('rates that the data cannot tell apart', () => {
  const t = evenly(0.1, 10, 50)
  const decay = t.map((at) => Math.exp(-0.5 * at))
  const numberAfter = (text: string, opening: string) => parseFloat(text.slice(text.indexOf(opening) + opening.length))

  test('names two that can change places, and takes the first for the faster', () => {
    const exact = t.map((at) => 5 * chain(at, 2, 0.3))
    const result = expectFound('A -> B -> C : k1, k2; A(0) = A0; B', t, exact, { k1: 2, k2: 0.3, A0: 5 })
    const { k1, k2, A0 } = result.parameters
    expectRelative(numberAfter(messageOf(result, 'second-minimum'), 'A0 = '), (A0.value! * k1.value!) / k2.value!, 1e-3)
  })

  test('gives the sum of two parallel ones', () => {
    const { combinations } = fit(measured('A -> B : k1; A -> C : k2; A(0) = 1; A', t, decay).request)
    expect(combinations).toMatchObject([{ formula: 'k1 + k2' }])
    expectNear(combinations![0].value, 0.5, 4 * combinations![0].error!)
  })

  test.each([1, 2, 3])('gives V/K where the substrate never saturates, with noise %d', (seed) => {
    const result = fit(measured("S' = -V*S/(K + S); S(0) = 1", t, decay, 0.005, seed).request)
    const message = messageOf(result, 'unidentifiable')
    expect(message).toContain('cannot tell V and K apart')
    expectRelative(numberAfter(message, 'V/K = '), 0.5, 0.05)
  })

  test('gives the Michaelis constant of an enzyme in its steady state', () => {
    const x = evenly(1, 120, 60)
    const exact = stateOf(([P]) => [(2 * (100 - P)) / (122 - P)], [0], x)
    const result = fit(
      measured('E + S <-> ES -> E + P : k1, k2, k3; E(0) = 0.001; S(0) = 100; P', x, exact, 0.003).request
    )
    const message = messageOf(result, 'unidentifiable')
    expect(message).toContain('cannot tell k1 and k2 apart')
    expectRelative(result.parameters.k3.value, 2000, 0.05)
    expectRelative(numberAfter(message, '(k2 + k3)/k1 = '), 22, 0.15)
  })

  test('says that a step is too fast to be seen', () => {
    const result = fit(
      measured(
        'A -> B -> C : k1, k2; A(0) = 1; B',
        evenly(1, 10, 30),
        evenly(1, 10, 30).map((at) => Math.exp(-0.5 * at)),
        0.01,
        2
      ).request
    )
    expect(result.status).toBe('converged')
    expectRelative(result.parameters.k2.value, 0.5, 0.03)
    expect(messageOf(result, 'unidentifiable')).toContain('no upper limit on k1')
  })

  test('profiles a curved valley as its closed form does', () => {
    const x = times(40, (i) => 0.01 * 1000 ** (i / 39))
    // C in A -> B <-> C.
    const closedForm = 'k2/(k2 + k3)*(1 - ((k2 + k3)*exp(-k1*x) - k1*exp(-(k2 + k3)*x))/(k2 + k3 - k1))'
    const exact = x.map((at) => 0.25 * (1 - (24 * Math.exp(-0.5 * at) - 0.5 * Math.exp(-24 * at)) / 23.5))
    const parameters = { k1: { start: 0.5 }, k2: { start: 6 }, k3: { start: 18 } }
    const [system, closed] = ['A -> B <-> C : k1, k2, k3; A(0) = 1; C', closedForm].map((model) =>
      fit({ ...measured(model, x, exact).request, parameters, profile: true })
    )
    for (const side of ['errorDown', 'errorUp'] as const)
      expectRelative(system.parameters.k2[side], closed.parameters.k2[side]!, 0.01)
  })
})

/** Families with no start values. The true values bound the lowest χ² from above. */
import { expect, test } from 'vitest'
import { Random } from '@main/engine/random'
import { evenly, expectNear, fit, times, total } from '../support/requests'
import { datasetOf, local, stacked } from './support'

type Values = Record<string, number>
type Draw = (low: number, high: number) => number

interface Family {
  model: string
  x: number[]
  sigma: number
  own: (draw: Draw) => Values
  curve: (x: number, own: Values) => number
}

const decades = (from: number, to: number, count: number) => evenly(from, to, count).map((power) => 10 ** power)

const FAMILIES: Record<string, Family> = {
  'rates over four decades, rising and falling': {
    model: 'A*exp(-k*x) + c',
    x: decades(-3, 2, 30),
    sigma: 0.03,
    own: (draw) => ({ A: draw(1, 3) * Math.sign(draw(-1, 2)), k: 10 ** draw(-1.3, 2.5), c: draw(0, 1) }),
    curve: (x, { A, k, c }) => A * Math.exp(-k * x) + c
  },
  'doses from zero': {
    model: 'bottom + (top - bottom)/(1 + (EC50/x)^h)',
    x: [0, ...decades(-9.5, -4.5, 11)],
    sigma: 4,
    own: (draw) => ({ EC50: 10 ** draw(-8.5, -5.5) }),
    curve: (x, { EC50 }) => 3 + 97 / (1 + (EC50 / x) ** 1.2)
  },
  'a narrow peak anywhere, at times weak': {
    model: 'A*exp(-(x - mu)^2/(2*s^2)) + c',
    x: evenly(0, 100, 150),
    sigma: 0.1,
    own: (draw) => ({ A: 10 ** draw(-0.4, 0.7), mu: draw(10, 90), c: draw(0, 1) }),
    curve: (x, { A, mu, c }) => A * Math.exp(-((x - mu) ** 2) / 4.5) + c
  },
  'a frequency for each': {
    model: 'A*exp(-g*x)*cos(w*x + phi)',
    x: evenly(0, 10, 120),
    sigma: 0.1,
    own: (draw) => ({ A: draw(1, 2), w: draw(2, 25), phi: draw(-3, 3) }),
    curve: (x, { A, w, phi }) => A * Math.exp(-0.2 * x) * Math.cos(w * x + phi)
  },
  'two decays, of which the second term is the fast and shared one': {
    model: 'A*exp(-x/t1) + B*exp(-x/t2)',
    x: decades(-2, 2, 50),
    sigma: 0.02,
    own: (draw) => ({ A: draw(1, 3), B: draw(1, 3), t1: draw(1, 4) }),
    curve: (x, { A, B, t1 }) => A * Math.exp(-x / t1) + B * Math.exp(-x / 0.1)
  },
  'a shared edge': {
    model: 'a + b*step(x - x0)',
    x: evenly(0, 10, 40),
    sigma: 0.1,
    own: (draw) => ({ a: draw(0, 1), b: draw(0.1, 0.5) }),
    curve: (x, { a, b }) => a + b * Number(x > 6.1)
  }
}

test.for(Object.keys(FAMILIES).flatMap((name) => [4, 32].map((count) => [name, count] as const)))(
  '%s, in %i groups',
  ([name, count]) => {
    const { model, x, sigma, own, curve } = FAMILIES[name]
    const random = new Random(count)
    const truths = times(count, () => own((low, high) => low + (high - low) * random.uniform()))
    const stack = stacked(count, x, (at, g) => curve(at, truths[g]), sigma)
    const result = fit({ datasets: [datasetOf(stack, model, sigma)], parameters: local(...Object.keys(truths[0])) })
    const misses = stack.y.map((y, row) => ((y - curve(stack.x[row], truths[row % count])) / sigma) ** 2)
    expect(result.statistics.chi2).toBeLessThan(total(misses))
    // A single group may lose a little to the shared values, but far less than in a wrong minimum.
    result.groups!.forEach(({ chi2 }, g) =>
      expect(chi2).toBeLessThan(total(misses.filter((_, row) => row % count === g)) + 8)
    )
  }
)

test.for([1, 2, 3, 4, 5, 6])('dead wells do not keep a plate from its minimum, with the seed %i', (seed) => {
  const potency = (g: number) => 10 ** (-8 + (g % 7) / 3)
  const curve = (x: number, g: number) => 3 + (g % 5 === 4 ? 0 : 80) / (1 + potency(g) / x)
  const stack = stacked(40, [0, ...decades(-9.5, -4.5, 11)], curve, 4, seed)
  const { status, parameters, warnings } = fit({
    datasets: [datasetOf(stack, 'bottom + (top - bottom)/(1 + (EC50/x)^h)')],
    parameters: local('top', 'EC50', 'h')
  })
  expect(status).toBe('converged')
  expectNear(parameters.bottom.value, 3, 4 * parameters.bottom.error!)
  expectNear(parameters['EC50[w3]'].value, potency(3), 4 * parameters['EC50[w3]'].error!)
  for (const g of [4, 9, 14, 19]) expect(warnings.flatMap(({ groups = [] }) => groups)).toContain(`w${g}`)
})

test('finds a resonance among the known frequencies of the groups, far from 0', () => {
  const drive = (g: number) => 7300 + g
  const rate = (g: number) => Math.hypot(2, drive(g) - 7304.4)
  const stack = stacked(9, evenly(0, 1.5, 60), (x, g) => ((2 / rate(g)) * Math.sin(Math.PI * rate(g) * x)) ** 2, 0.02)
  const { parameters } = fit({
    datasets: [datasetOf(stack, 'W = sqrt(R^2 + (f - f0)^2); A*(R/W*sin(pi*W*x))^2', 0.02)],
    parameters: {
      f: { local: true, fixed: true },
      ...Object.fromEntries(times(9, (g) => [`f[w${g}]`, { start: drive(g) }]))
    }
  })
  expectNear(parameters.f0.value, 7304.4, 0.02)
})

test('names every well that holds only noise, and no other', () => {
  const isDead = (g: number) => g % 4 === 3
  const stack = stacked(40, evenly(-9, -4, 11), (x, g) => 5 + (isDead(g) ? 0 : 80) / (1 + 10 ** (-7.5 + g / 20 - x)), 3)
  const { warnings } = fit({
    datasets: [datasetOf(stack, 'b + span/(1 + 10^(logEC50 - x))', 3)],
    parameters: local('span', 'logEC50')
  })
  const named = new Set(warnings.flatMap(({ groups = [] }) => groups))
  expect(named).toEqual(
    new Set(
      times(40, (g) => g)
        .filter(isDead)
        .map((g) => `w${g}`)
    )
  )
})

import { expect, test } from 'vitest'
import { Random } from '@main/engine/random'
import { expectNear, times, total } from './support/requests'

const DRAWS = 40_000

test.each<[string, (random: Random) => number, number, number]>([
  ['uniform', (random) => random.uniform(), 0.5, 1 / 12],
  ['index', (random) => random.index(6), 2.5, 35 / 12],
  ['normal', (random) => random.normal(), 0, 1],
  ['small Poisson', (random) => random.poisson(2.5), 2.5, 2.5],
  ['middling Poisson', (random) => random.poisson(11), 11, 11],
  ['large Poisson', (random) => random.poisson(1e6), 1e6, 1e6]
])('%s draws have their mean and variance', (_, draw, mean, variance) => {
  const random = new Random(1)
  const draws = times(DRAWS, () => draw(random))
  // Four standard errors each.
  expectNear(total(draws) / DRAWS, mean, 4 * Math.sqrt(variance / DRAWS))
  expectNear(total(draws.map((value) => (value - mean) ** 2)) / DRAWS, variance, 4 * variance * Math.sqrt(2.4 / DRAWS))
})

test('a seed fixes the stream, and its neighbour gives another', () => {
  expect(new Random(5).uniform()).toBe(new Random(5).uniform())
  expect(new Random(5).uniform()).not.toBe(new Random(6).uniform())
})

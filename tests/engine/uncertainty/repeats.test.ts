import { expect, it } from 'vitest'
import { runFit } from '@main/engine/fit'
import type { FitRequest } from '@shared/contract/request'
import { BYO, byo, CONCENTRATIONS, fitAlone } from '../batch/support'

const fit = (model: string, x: number[], y: (number | null)[], more: Partial<FitRequest>) =>
  runFit({ datasets: [{ data: { type: 'xy', x, y }, model }], ...more }).result
const kinetic = (y: number[], more: Partial<FitRequest>) =>
  fitAlone({ model: BYO, x: CONCENTRATIONS }, y, undefined, more)

it('fits each set of replicates alone, by its rows in the table', () => {
  const { replicates } = fit('a*x', [1, 1, 2, 2, 3, 3], [null, 3, 2, 6, 3, 9], {
    replicates: [
      [0, 2, 4],
      [1, 3, 5]
    ],
    derived: { b: '2*a' }
  })
  expect(replicates!.quantities.a.mean).toBeCloseTo(2, 12)
  expect(replicates!.quantities.b.std).toBeCloseTo(2 * Math.SQRT2, 12)
})

it('keeps repeats in their sets when a cell is empty', () => {
  const { replicates } = fit('a*x', [1, 1, 2, 2, 3, 3], [null, 3, 2, 6, 3, 9], { replicates: 'repeats' })
  expect(replicates!.quantities.a.range).toBeCloseTo(2, 12)
})

it('takes no rate from a set of zeros', () => {
  const { quantities } = kinetic(
    CONCENTRATIONS.map((c, i) => byo(100, [0.3, 0.6, 0][i % 3], c)),
    { replicates: 'repeats' }
  ).replicates!
  expect(quantities.k.mean).toBeCloseTo(100, 4)
  expect(quantities.k.records[2]).toBeNull()
})

it('refuses replicates without repeated x, and names that are no parameter', () => {
  const refused = (more: Partial<FitRequest>) => () => fit('a*x + b', [1, 2, 3], [1, 2, 4], more)
  expect(refused({ replicates: 'repeats' })).toThrow(/at least two sets/)
  expect(refused({ convergence: { count: 5, ranges: { q: [0, 1] } } })).toThrow(/q/)
  expect(refused({ identifiability: ['a', 'a'] })).toThrow(/two different/)
})

it('finds both mirror images from random starts', () => {
  const { convergence } = fit('a^2*x', [1, 2, 3], [4, 8, 12], { convergence: { count: 20, ranges: { a: [-5, 5] } } })
  expect(convergence!.quantities.a.range).toBeCloseTo(4, 6)
})

it('tells a saturating curve from a straight one by γ', () => {
  const [saturating, straight] = [300, 1].map(
    (k) =>
      kinetic(
        CONCENTRATIONS.map((c, i) => byo(k, 0.1, c) * (1 + 0.1 * Math.sin(7 * i))),
        {
          bootstrap: { method: 'stratified', count: 200 },
          identifiability: ['k', 'A']
        }
      ).identifiability!
  )
  expect(Math.abs(saturating.gamma!)).toBeLessThan(0.4)
  expect(straight.gamma).toBeGreaterThan(1)
  expect(straight.bootstrap!.pearson_log).toBeLessThan(-0.99)
})

it('measures nothing where one of the pair is undetermined', () => {
  const { identifiability } = kinetic(
    CONCENTRATIONS.map((_, i) => 0.5 + 0.05 * Math.sin(7 * i)),
    { bootstrap: { count: 30 }, identifiability: ['A', 'k'] }
  )
  expect([identifiability!.gamma, ...Object.values(identifiability!.bootstrap!)]).toEqual(Array(6).fill(null))
})

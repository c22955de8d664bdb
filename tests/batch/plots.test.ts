import { beforeAll, expect, it } from 'vitest'
import { cloudOf } from '@main/batch/cloud'
import { BatchFolder } from '@main/batch/folder'
import { BatchResults } from '@main/batch/results'
import { rowDetail } from '@main/batch/row-detail'
import { sum } from '@shared/numeric/arrays'
import { batchPlace } from './support'

const { ok, path, text, records } = batchPlace()
let results: BatchResults
const cloud = (request: object) =>
  cloudOf(results, results.filtered({ text: '', flags: 'all' }), {
    kind: 'hexagons',
    x: 'true_k',
    y: 'true_A',
    logX: true,
    logY: true,
    ...request
  })

beforeAll(async () => {
  await ok('map --rows 300 --bootstrap 20 --convergence 0 --jobs 1 --out map')
  results = new BatchResults(await BatchFolder.open(path('map')))
})

it('puts every row in one hexagon, and colours each by the mean of its rows', () => {
  const [counts, means] = [cloud({}).values!, cloud({ color: 'true_A' }).values!]
  expect(sum(counts)).toBe(18 * 18)
  expect(Math.min(...means)).toBeGreaterThanOrEqual(0.01)
  expect(Math.max(...means)).toBeLessThanOrEqual(1)
})

it('ranks rows with their own intervals, and says when it shows only some', () => {
  const rows = records('map/summary.csv').sort((a, b) => Number(b.kA) - Number(a.kA))
  const { x, y, high, drawnFrom } = cloud({ kind: 'ranked', y: 'kA', logX: false })
  expect([...y]).toEqual(Array.from(x, (rank) => Number(rows[rank - 1].kA)))
  expect([high![0], drawnFrom]).toEqual([Number(rows[0]['bs_kA_97.5%']), 324])
})

it('filters by conditions, and shows 20 records of a row', () => {
  expect(results.filtered({ text: 'true_k > 999 true_A<=0.01', flags: 'all' })).toEqual([17 * 18])
  expect(rowDetail(results.folder, 250, '251').bootstrap![0]).toHaveLength(20)
})

it.each([
  ['--kind hexagons', 'Trade-off of the parameters'],
  ['--kind points --x k --y A', 'Not flagged'],
  ['--kind ranked', 'bootstrap interval'],
  ['--row 251', 'Reacted fraction'],
  ['--row 251 --kind loss', 'Best fit']
])('draws %s', async (options, words) => {
  const name = `${words.replaceAll(' ', '-')}.svg`
  await ok(`plot map ${options} --out ${name}`)
  expect(text(name)).toContain(words)
  expect(/ d="[^"]*NaN/.test(text(name))).toBe(false)
})

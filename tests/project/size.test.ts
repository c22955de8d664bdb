import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'
import { expect, test } from 'vitest'
import { saveProject } from '@main/files/project-store'
import { LIMITS } from '@shared/limits'
import { checkGrowth } from '@shared/project/size'
import { workplace } from '../cli/support'
import { times } from '../engine/support/requests'
import { column, fitOf, projectOf, table } from './support'

const ROWS = 10_000
const place = workplace({})
const thirds = Float64Array.from({ length: ROWS }, (_, n) => n / 3)
const columnsOf = (prefix: string) =>
  Array.from({ length: 100 }, (_, n) => column(`${prefix}_${n}`, [], { values: thirds }))
const full = Array.from({ length: LIMITS.cells / ROWS / 100 }, (_, n) => table(...columnsOf(`t${n}`)))

test('short tables that together reach the limit on cells are saved, and open with a heap little larger than the file', async () => {
  const last = full.at(-1)!
  const y = column(
    'y',
    times(ROWS, (n) => 2 * n + 1)
  )
  const tables = [...full.slice(0, -1), { ...last, columns: [...last.columns.slice(0, -1), y] }]
  await saveProject(place.path('full.fitwright'), projectOf(tables, fitOf(last.columns[0].id, 'y', 'a*x + b')))
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--max-old-space-size=1400', resolve('out/cli/fitwright.js'), 'run', place.path('full.fitwright'), '--json'],
    { encoding: 'utf8' }
  )
  expect(stderr).toBe('')
  expect(JSON.parse(stdout).parameters.a.value).toBeCloseTo(6, 9)
})

test('one cell more is refused, unless the project was past the limit already', () => {
  const past = [...full, table(column('more', [1]))]
  expect(() => checkGrowth([], full)).not.toThrow()
  expect(() => checkGrowth(full, past)).toThrow('more than 100,000,000 cells')
  expect(() => checkGrowth(past, [...past])).not.toThrow()
})

test('text counts over all tables', () => {
  const text = { 0: 'a'.repeat(LIMITS.textCharacters / 100) }
  const wordy = (count: number) => Array.from({ length: count }, () => table(column('note', [NaN], { text })))
  expect(() => checkGrowth([], wordy(100))).not.toThrow()
  expect(() => checkGrowth([], wordy(101))).toThrow('200,000,000 characters of text')
})

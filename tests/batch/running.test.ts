import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest'
import { byo, CONCENTRATIONS } from '../engine/batch/support'
import { batchPlace } from './support'

const line = (n: number): string =>
  CONCENTRATIONS.map((c, i) =>
    n === 5 && i > 0 ? '' : byo(10 ** ((n % 23) / 5), 0.5, c) * (1 + 0.2 * Math.sin(n + 7 * i * i))
  ).join()
/** 50 distinct rows and 14 repeats; the sixth has a single value. */
const TABLE = [`name,${CONCENTRATIONS}`, ...Array.from({ length: 64 }, (_, n) => `r${n},${line(n % 50)}`)].join('\n')
const { path, text, ok, run, records } = batchPlace({
  't.csv': TABLE,
  'same.csv': 'name,1,2,3\na,1,2,4\nb,1,2,4\nc,1,2,4\n',
  'sigmas.csv': 'name,1,2,3\nc,1,1,1\nb,2,2,2\na,1,1,1\n',
  'doubled.csv': 'name,2,4,6\na,1,2,4\n'
})
const BATCH = 'batch t.csv --model byo --bootstrap 50 --convergence 5 --replicates --seed 3'
const summary = (folder: string): string => text(`${folder}/summary.csv`)
const runFolder = (folder: string): string => join(path(folder), `run-${JSON.parse(text(`${folder}/config.json`)).run}`)
const copy = (folder: string): void => cpSync(path('one'), path(folder), { recursive: true })

function flipByte(file: string): void {
  const bytes = readFileSync(file)
  bytes[6] ^= 1
  writeFileSync(file, bytes)
}

beforeAll(() => ok(`${BATCH} --jobs 1 --out one`))
afterEach(() => void vi.unstubAllEnvs())

describe('the summary has the same bytes', () => {
  it('with three jobs', async () => {
    await ok(`${BATCH} --jobs 3 --out three`)
    expect(summary('three')).toBe(summary('one'))
  })

  it('from shards in one folder, at once', async () => {
    await Promise.all([1, 2].map((n) => ok(`${BATCH} --jobs 1 --shard ${n}/3 --out shared`)))
    expect(await run('merge shared')).toMatchObject({ status: 2, err: expect.stringContaining('is not finished') })
    await ok(`${BATCH} --jobs 1 --shard 3/3 --out shared`)
    await ok('merge shared')
    expect(summary('shared')).toBe(summary('one'))
  })

  it('from shards in a folder each', async () => {
    await Promise.all([1, 2].map((n) => ok(`${BATCH} --jobs 1 --shard ${n}/2 --out part${n}`)))
    await ok('merge part2 part1 --out whole')
    expect(summary('whole')).toBe(summary('one'))
  })

  it('after a kill', async () => {
    const long = 'batch t.csv --model byo --bootstrap 3000 --out'
    const child = spawn(process.execPath, [resolve('out/cli/fitwright.js'), ...`${long} killed --jobs 1`.split(' ')], {
      cwd: path('.'),
      stdio: 'ignore'
    })
    const ended = once(child, 'exit')
    const hasChunk = (): boolean => readdirSync(runFolder('killed')).some((name) => name.endsWith('.chunk'))
    await expect.poll(hasChunk, { interval: 2 }).toBe(true)
    child.kill('SIGKILL')
    await ended
    expect(existsSync(path('killed/summary.csv'))).toBe(false)
    const [resumed] = await Promise.all([ok('batch killed --jobs 1'), ok(`${long} unbroken --jobs 1`)])
    expect(resumed.err).toMatch(/had been fitted before/)
    expect(summary('killed')).toBe(summary('unbroken'))
  })

  it('after chunks were cut short, changed or swapped', async () => {
    copy('damaged')
    const chunk = (n: number): string => join(runFolder('damaged'), `00000${n}.chunk`)
    flipByte(chunk(1))
    expect((await run('merge damaged')).err).toMatch(/000001.chunk is damaged/)
    truncateSync(chunk(0), 100)
    cpSync(chunk(3), chunk(2))
    await ok('batch damaged --jobs 1')
    expect(summary('damaged')).toBe(summary('one'))
  })

  it('after damaged rows were read again from the table', async () => {
    copy('rotten')
    flipByte(join(runFolder('rotten'), 'input.bin'))
    expect((await run('row rotten r0')).err).toMatch(/input.bin is missing or damaged/)
    await ok(`${BATCH} --out rotten`)
    expect((await ok('row rotten r0')).out).toBe((await ok('row one r0')).out)
  })

  it('when settings come back after others used the folder', async () => {
    copy('reused')
    expect((await ok('batch reused --seed 4 --jobs 1')).err).toMatch(/other data or settings/)
    expect(summary('reused')).not.toBe(summary('one'))
    expect((await run('merge one reused')).err).toMatch(/Merge only shards of one batch/)
    expect((await ok(`${BATCH} --out reused`)).err).toMatch(/50 rows had been fitted before/)
    expect(summary('reused')).toBe(summary('one'))
    expect((await ok(`${BATCH} --jobs 1 --overwrite --out reused`)).err).not.toMatch(/fitted before/)
  })
})

it('records a failed row with its reason, and gives repeats the same result', () => {
  const rows = records('one/summary.csv')
  expect(rows[5]).toMatchObject({
    name: 'r5',
    k: '',
    bs_k_std: '',
    flag: 'failed',
    reason: 'It has 1 usable point for 2 parameters.'
  })
  for (let n = 50; n < 64; n++) expect(rows[n]).toEqual({ ...rows[n - 50], name: `r${n}` })
})

it('prints a row with the records behind its summary', async () => {
  const { uncertainty, point_estimation } = JSON.parse((await ok('row one r10')).out)
  const stored = records('one/summary.csv')[10]
  const rates: number[] = uncertainty.bs_records.map(({ k }: { k: number }) => k)
  expect(rates.reduce((a, b) => a + b) / 50 / Number(stored.bs_k_mean)).toBeCloseTo(1, 12)
  expect(point_estimation.params.k).toBe(Number(stored.k))
})

it('agrees without SIMD, to a small share of each error', async () => {
  vi.stubEnv('FITWRIGHT_NO_SIMD', '1')
  await ok(`${BATCH} --jobs 1 --out plain`)
  const [plain, usual] = [records('plain/summary.csv'), records('one/summary.csv')]
  expect(plain.map(({ flag }) => flag)).toEqual(usual.map(({ flag }) => flag))
  usual.forEach((row, n) => {
    for (const column of row.flag ? [] : ['k', 'k_error', 'bs_k_2.5%', 'bs_k_50%', 'rep_k_mean'])
      expect(Math.abs(Number(plain[n][column]) - Number(row[column])), `${column} ${n}`).toBeLessThan(
        0.02 * Number(row.k_error)
      )
  })
})

it('fits equal rows once only if their sigmas are equal too', async () => {
  expect((await ok('batch same.csv --sigmas sigmas.csv --model a*x --jobs 1 --out weighted')).out).toMatch(
    /3 rows \(2 distinct\)/
  )
  // σ/√Σx²
  expect(records('weighted/summary.csv').map(({ a_error }) => Number(a_error) * Math.sqrt(14))).toEqual(
    [1, 2, 1].map((sigma) => expect.closeTo(sigma, 12))
  )
})

it('takes x from the header of a new table when settings are used again', async () => {
  await ok('batch same.csv --model a*x --out first')
  await ok('batch doubled.csv --settings first/config.json --out second')
  expect(Number(records('second/summary.csv')[0].a)).toBeCloseTo(17 / 28, 12)
})

it.each([
  ['batch t.csv --model byo --bootstrap-method pct_res --out no', /needs --bootstrap/],
  ['batch one/summary.csv --model byo --out one', /would replace/],
  ['simulate --draw K=5 --out no', /--draw.*K/]
])('refuses %s', async (words, message) =>
  expect(await run(words)).toMatchObject({ status: 2, err: expect.stringMatching(message) })
)

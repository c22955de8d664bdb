import { linkSync, symlinkSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { refuseOverwriting } from '@main/cli/targets'
import { workplace } from './support'

const CSV = 'x,y\n1,3.1\n2,4.8\n3,7\n'
const REQUEST = JSON.stringify({ datasets: [{ data: { type: 'xy', x: [1, 2, 3], y: [1, 3, 8] }, model: 'a*x' }] })
const { run, path, text } = workplace({ 'Data.csv': CSV, 'irf.csv': CSV, 'fit.json': REQUEST, 'fit-1.json': REQUEST })

test('another name for the data file is known by the file, as where the disk ignores case', async () => {
  // Where case counts, a second link is the same thing: two names that no path function takes for one.
  if (process.platform === 'linux') linkSync(path('Data.csv'), path('data.csv'))
  expect(await run('fit Data.csv --model line --report data.csv')).toMatchObject({
    status: 2,
    err: expect.stringContaining('--report would replace data.csv, which is being read')
  })
  expect(text('Data.csv')).toBe(CSV)
})

test('an output does not replace the file of a measured curve', async () => {
  expect(await run('fit Data.csv --curve g=irf.csv --model a*g(x) --report irf.csv')).toMatchObject({
    status: 2,
    err: expect.stringContaining('--report would replace irf.csv, which is being read')
  })
  expect(text('irf.csv')).toBe(CSV)
})

test('a numbered output does not replace an input', async () => {
  const { status, err } = await run('run fit.json fit-1.json --report fit.json')
  expect([status, err]).toEqual([2, expect.stringContaining('would replace')])
  expect((await run('run fit-1.json fit-1.json --report fit.json')).err).toContain('would replace fit-1.json')
  expect(text('fit-1.json')).toBe(REQUEST)
})

test.each(['win32', 'darwin'])('on %s, two new outputs that differ in case or accents are one', (platform) => {
  const real = process.platform
  Object.defineProperty(process, 'platform', { value: platform })
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: real }))
  const targets = { out: path('new/Caf\u00e9.pdf'), report: path('New/cafe\u0301.PDF') }
  expect(() => refuseOverwriting([], targets)).toThrow('which --out writes')
})

test.skipIf(process.platform === 'win32')('two new outputs are one through a linked folder', () => {
  symlinkSync(path('.'), path('here'))
  expect(() => refuseOverwriting([], { out: path('a.pdf'), report: path('here/a.pdf') })).toThrow('would replace')
})

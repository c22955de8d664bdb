/** Past each limit the command refuses, with a small heap and little time to do it in. */
import { spawnSync } from 'node:child_process'
import { chmodSync, cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { expect, test } from 'vitest'
import { utils, write } from 'xlsx'
import { workplace } from './support'

const place = workplace({ 'line.csv': 'x,y\n1,3.1\n2,4.8\n3,7\n4,9.2\n5,10.9\n', 'rows.csv': 'name,1,2,3\na,1,2,3\n' })
const capped = (...args: string[]) =>
  spawnSync(process.execPath, ['--max-old-space-size=160', resolve('out/cli/fitwright.js'), ...args], {
    cwd: place.path('.'),
    timeout: 20_000,
    encoding: 'utf8'
  })
const data = { type: 'xy', x: [1, 2, 3], y: [1, 2, 4] }
const withModel = (model: string) => ({ datasets: [{ data, model }] })

test.each<[string, object, RegExp]>([
  ['formula length', withModel('a*x+'.repeat(250_000)), /longer than 10000 characters/],
  ['nesting', withModel(`${'('.repeat(4000)}a*x${')'.repeat(4000)}`), /100/],
  [
    'parameters',
    withModel(Array.from({ length: 201 }, (_, n) => `p${n}`).join('+')),
    /201 parameters, and the limit is 200/
  ],
  [
    'matrix size',
    { datasets: [{ data, model: 'a*x', uncertainties: [{ covariance: Array(3001).fill([1]) }] }] },
    /at most 3000/
  ],
  ['bins', { datasets: [{ data: { type: 'histogram', values: [1, 2], bins: 1e9 }, model: 'a' }] }, /at most 100000/],
  ['resamples', { ...withModel('a*x'), bootstrap: { count: 1e9 } }, /at most 1000000/],
  ['band size', { ...withModel('a*x'), band: { points: 1e5, method: 'resample', resamples: 1e6 } }, /limit is 1e9/],
  [
    'range',
    { datasets: [{ data: { type: 'unbinned', values: [1, 2], range: [0, 1e308] }, model: 'exp(-x/a)/a' }] },
    /Narrow the range/
  ]
])('%s', (_, request, message) => {
  writeFileSync(place.path('request.json'), JSON.stringify(request))
  expect(capped('run', 'request.json')).toMatchObject({ status: 2, stderr: expect.stringMatching(message) })
})

test('resamples of a batch', () => {
  expect(capped(...'batch rows.csv --model a*x --bootstrap 1e9 --out out'.split(' '))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('to 1000000')
  })
})

test('the unpacked size of a workbook', () => {
  const bytes: Buffer = write(utils.book_new(utils.aoa_to_sheet([[1, 2]])), {
    type: 'buffer',
    bookType: 'xlsx',
    compression: true
  })
  // The size that the archive's directory declares for its first entry.
  bytes.writeUInt32LE(2 ** 31, bytes.indexOf('PK\x01\x02', 0, 'latin1') + 24)
  writeFileSync(place.path('bomb.xlsx'), bytes)
  expect(capped('table', 'bomb.xlsx')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('400 MB when unpacked')
  })
})

test.runIf(process.platform === 'linux')(
  'a cap on virtual memory, which rules out WebAssembly, changes no result',
  () => {
    const x = Array.from({ length: 200 }, (_, n) => n / 50)
    writeFileSync(
      place.path('decay.json'),
      JSON.stringify({
        datasets: [{ data: { type: 'xy', x, y: x.map((t) => 5 * Math.exp(-t / 2)) }, model: 'A*exp(-x/tau)' }]
      })
    )
    const { stdout } = spawnSync(
      'sh',
      [
        '-c',
        'ulimit -v 3000000; exec "$@"',
        'sh',
        process.execPath,
        resolve('out/cli/fitwright.js'),
        'run',
        place.path('decay.json'),
        '--json'
      ],
      { encoding: 'utf8' }
    )
    expect(JSON.parse(stdout).parameters.tau.value).toBeCloseTo(2, 9)
  }
)

test.runIf(process.platform === 'linux')('a read-only folder is named, and the old file stays whole', () => {
  // Root may write anywhere, so there a copy of the command runs as nobody.
  const asUser = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {}
  cpSync('out/cli', place.path('cli'), { recursive: true })
  cpSync(process.execPath, place.path('node'))
  mkdirSync(place.path('sealed'))
  writeFileSync(place.path('sealed/old.md'), 'old')
  chmodSync(place.path('.'), 0o755)
  chmodSync(place.path('sealed'), 0o555)
  const outcome = spawnSync(
    place.path('node'),
    'cli/fitwright.js fit line.csv --model line --report sealed/old.md'.split(' '),
    { cwd: place.path('.'), encoding: 'utf8', ...asUser }
  )
  chmodSync(place.path('sealed'), 0o755)
  expect(outcome).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Cannot write sealed/old.md: permission was denied')
  })
  expect(place.text('sealed/old.md')).toBe('old')
})

import { chmodSync, existsSync, readdirSync, writeFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { NO_PYTHON, PYTHON, runPython } from '../engine/support/python'
import { expectRelative } from '../engine/support/requests'
import { HAS_POPPLER, NO_POPPLER, pageSizeOf, poppler } from '../files/export/poppler'
import { workplace } from './support'

// About t = 0, the slope is Σty/Σt² = 3.5 ± σ/√2 and the offset is the mean, 4 ± σ/√3.
const CSV = 't (s);U (V);dU (V)\n-1;1;0,5\n0;3;0,5\n1;8;0,5\n'
const request = (model: string): string =>
  JSON.stringify({ datasets: [{ data: { type: 'xy', x: [-1, 0, 1], y: [1, 3, 8] }, model }] })
const { run, runIntoOneStream, runWithFullDisk, path, text, bytes } = workplace({
  'line.csv': CSV,
  'good.json': request('a*x + b'),
  'failing.json': request('a*sqrt(-1 - x^2)'),
  'line.yml': 'x_data: [-1, 0, 1]\ny_data: [1, 3, 8]\ny_errors: 0.5',
  'style.json': '{"title": "A title", "axes": {"x": {"label": "Delay", "min": -4}}}',
  'label.json': '{"axes": {"x": {"label": "Wait"}}}',
  'bad-style.json': '{"widht": 80}'
})
const FIT = 'fit line.csv --model a*t+b'

describe('fit', () => {
  it('reports for people, with the paired uncertainties and the units', async () => {
    const { status, out, err } = await run(FIT)
    expect(status).toBe(0)
    expect(out).toMatch(/a += \(3\.50 ± 0\.35\) V\/s\n +b += \(4\.00 ± 0\.29\) V/)
    expect(err).toMatch(/using the uncertainties “dU”/)
  })

  it.each([
    ['--x 1 --y u --yerr 2.0', 3.5, Math.SQRT2],
    ['--yerr none', 3.5, Math.sqrt(1.5 / 2)],
    ['--yerr 3 --fix b=0 --start a=1 --bounds a=0:inf', 3.5, Math.SQRT2 / 4]
  ])('takes %s', async (options, value, error) => {
    const { a } = JSON.parse((await run(`${FIT} --json ${options}`)).out).parameters
    expectRelative(a.value, value, 1e-7)
    expectRelative(a.error, error, 1e-6)
  })

  it('saves a project that gives the same numbers, and can be saved over itself', async () => {
    const first = await run(`${FIT} --json --profile --xerr 0.1 --save new/line.fitwright`)
    const again = await run('run new/line.fitwright --json --save new/line.fitwright')
    expect([again.status, JSON.parse(again.out)]).toEqual([0, JSON.parse(first.out)])
  })

  it('writes a script that repeats the fit', async ({ skip }) => {
    skip(!PYTHON, NO_PYTHON)
    await run(`${FIT} --python line.py`)
    const [, value, error] = /^a = (\S+) \+\/- (\S+)/.exec(await runPython([path('line.py'), '--no-plot'], ''))!
    expectRelative(Number(value), 3.5, 1e-6)
    expectRelative(Number(error), Math.SQRT2 / 4, 1e-4)
  })

  it('writes a figure, its preview and a report of one page', async ({ skip }) => {
    skip(!HAS_POPPLER, NO_POPPLER)
    await run(`${FIT} --out figures/a.pdf --preview --preset aps-single --style style.json --report report.pdf`)
    expect(pageSizeOf(bytes('figures/a.pdf'))[0]).toBeCloseTo(86, 2)
    expect(poppler('pdftotext', bytes('figures/a.pdf'))).toMatch(/A title.*Delay/s)
    expect(bytes('figures/a.png').toString('latin1', 1, 4)).toBe('PNG')
    expect(poppler('pdfinfo', bytes('report.pdf'))).toMatch(/Pages: +1\n.*\(A4\)/s)
    expect(poppler('pdftotext', bytes('report.pdf'))).toMatch(/3\.50\s*±\s*0\.35.*Method/s)
  })

  it('lays a style file over the settings of a project', async () => {
    await run(`${FIT} --style style.json --save styled.fitwright`)
    await run('run styled.fitwright --style label.json --save styled.fitwright')
    expect(JSON.parse(text('styled.fitwright')).fits[0].style).toEqual({
      title: 'A title',
      axes: { x: { label: 'Wait', min: -4 } }
    })
  })
})

it('runs several files with a line for each, and exits with the worst outcome', async () => {
  const { status, out } = await run('run good.json absent.json failing.json line.yml --json')
  expect(
    out
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).status)
  ).toEqual(['converged', 'refused', 'failed', 'converged'])
  expect(status).toBe(2)
})

it('exits with 1 for a failed fit, says why, and writes no results', async () => {
  const { status, out, err } = await run('run failing.json --report failed.md --python failed.py')
  expect([status, existsSync(path('failed.md')), existsSync(path('failed.py'))]).toEqual([1, false, false])
  expect(err).toMatch(/The fit failed\. \w/)
  expect(out).not.toMatch(/Parameters/)
})

it('says only once why a fit failed, where both streams go to one place', async () => {
  const { out } = await runIntoOneStream('run failing.json')
  expect(out.match(/has no finite value/g)).toHaveLength(1)
  expect(out).toContain('The fit failed.')
})

it('shows and converts a table, and lists the models', async () => {
  const { columns } = JSON.parse((await run('table line.csv --json --out plain.csv')).out)
  expect(columns[2]).toEqual({ name: 'dU', unit: 'V', errorOf: 'U', values: [0.5, 0.5, 0.5] })
  expect(text('plain.csv')).toBe('\uFEFFt (s),U (V),dU (V)\n-1,1,0.5\n0,3,0.5\n1,8,0.5\n')
  expect((await run('models')).out).toMatch(/gaussian/)
})

it.each([
  ['fit absent.csv', /absent\.csv: there is no such file/],
  ['fit line.csv --y Volts', /no column "Volts".*2 "U"/],
  ['fit line.csv --model a*exp(-t/b', /\n.*\^/],
  ['fit line.csv --model gausian', /gaussian/],
  [`${FIT} --start c=1`, /"c"/],
  [`${FIT} --preset science`, /nature-single/],
  [`${FIT} --out a.jpg`, /\.pdf, \.svg or \.png/],
  [`${FIT} --report a.doc`, /\.tex/],
  [`${FIT} --style bad-style.json`, /"widht"/],
  [`${FIT} --report ./line.csv`, /would replace/],
  [`${FIT} --out a.pdf --report a.pdf`, /--out writes/],
  ['table line.csv --out line.csv', /would replace/],
  ['run line.csv', /fitwright fit line\.csv/]
])('refuses "%s" with status 2 and no result', async (words, message) => {
  expect(await run(words)).toEqual({ status: 2, out: '', err: expect.stringMatching(message) })
  expect(text('line.csv')).toBe(CSV)
})

describe('an old file stays whole', () => {
  it.for(['--save old.fitwright', '--out old.pdf', '--report old.xlsx'])(
    'when the disk fills up under %s',
    async (option, { skip }) => {
      skip(process.platform === 'win32', 'Windows has no limit on file size to stand in for a full disk.')
      const [, name] = option.split(' ')
      writeFileSync(path(name), 'old')
      expect(await runWithFullDisk(`${FIT} ${option}`)).toMatchObject({
        status: 2,
        err: expect.stringContaining(`Cannot write ${name}`)
      })
      expect([text(name), readdirSync(path('.')).filter((file) => file.endsWith('.tmp'))]).toEqual(['old', []])
    }
  )

  // Permissions do not bind the root user, so for root a file stands where the folder should be.
  it('when it cannot be written', async () => {
    writeFileSync(path('locked.md'), 'old')
    chmodSync(path('locked.md'), 0o444)
    const { status, err } = await run(`${FIT} --report ${process.getuid?.() === 0 ? 'locked.md/a.md' : 'locked.md'}`)
    expect([status, text('locked.md')]).toEqual([2, 'old'])
    expect(err).toMatch(/Cannot write locked\.md/)
  })
})

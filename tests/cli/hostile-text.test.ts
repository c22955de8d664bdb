/** Someone else's project, with markup and code in every name, stays plain text in every export. */
import { marked } from 'marked'
import { beforeAll, expect, it } from 'vitest'
import { read, utils } from 'xlsx'
import { saveProject } from '@main/files/project-store'
import { NO_PYTHON, PYTHON, runPython } from '../engine/support/python'
import { HAS_POPPLER, NO_POPPLER, poppler } from '../files/export/poppler'
import { column, fitOf, projectOf, table } from '../project/support'
import { workplace } from './support'

const HTML = '<img src=x onerror=a()>&amp;'
const LATEX = '\\input{a} $b$ %'
const PYTHON_CODE = `'''"""\nprint('RAN')\r#\\`
const ALL = `=1+1 ${HTML} ${LATEX} ${PYTHON_CODE} [a](b) | https://example.org \u001b[2J`
const PARAMETER = `=${HTML}\\input{a}'`
const { run, path, text, bytes } = workplace({ 'cells.csv': '=1+1,__proto__,@name\n1,2,=A1\n2,3,+b\n3,5,-c\n' })
let printed = ''

beforeAll(async () => {
  const data = table(
    column(ALL, [1, 2, 3], { id: 'x', unit: LATEX }),
    column('__proto__', [2, 4, 6.3], { id: 'y', unit: `=${HTML}` })
  )
  const fit = fitOf(
    'x',
    'y',
    `"${PARAMETER}"*x + constructor`,
    { name: ALL, yLabel: `${HTML} ${PYTHON_CODE}`, uncertainties: [{ name: ALL, value: 0.1 }] },
    { derived: { [ALL]: '2*constructor' } }
  )
  await saveProject(
    path('a.fitwright'),
    projectOf([data], { ...fit, name: ALL, style: { resultBox: true, width: 250 } })
  )
  for (const options of [
    '--out a.svg --report a.pdf --python a.py',
    '--report a.tex',
    '--report a.md',
    '--report a.csv',
    '--report a.xlsx'
  ]) {
    const { status, out, err } = await run(`run a.fitwright ${options}`)
    expect(status, err).toBe(0)
    printed += out + err
  }
})

it('sends no control sequence to the terminal', () => {
  expect(printed).toContain(HTML)
  expect(printed).not.toMatch(/[^\P{Cc}\n]/u)
})

it('adds no element or attribute to the SVG', () => {
  const tags = text('a.svg').match(/<[^>]*>/g)!
  expect(
    tags.filter((tag) => !/^<\/?(svg|style|g|path|text|defs|clipPath)[ >]/.test(tag) || / on\w+=/.test(tag))
  ).toEqual([])
  expect(text('a.svg')).toContain('&lt;img src=x onerror=a()&gt;&amp;amp;')
})

it('prints it as it is in the PDF', ({ skip }) => {
  skip(!HAS_POPPLER, NO_POPPLER)
  const shown = poppler('pdftotext', bytes('a.pdf'), '-raw').replace(/\s+/g, ' ')
  for (const part of [HTML, LATEX]) expect(shown).toContain(part)
})

it('adds no command, comment or column to the LaTeX', () => {
  const body = text('a.tex')
    .replace(/^%.*\n/, '')
    .replace(/\\[{}$&#_%]/g, '')
  expect(body).toContain('\\textbackslash{}input')
  expect(body).not.toMatch(/\\input|%|#|[^\P{Cc}\n]/u)
  for (const row of body.split('\n').filter((line) => line.endsWith('\\\\'))) expect(row.split('&')).toHaveLength(3)
})

it('adds no element to the Markdown', async () => {
  const html = await marked(text('a.md'))
  expect(new Set(html.match(/(?<=<)\w+/g))).toEqual(new Set(['h2', 'table', 'thead', 'tbody', 'tr', 'th', 'td', 'p']))
  expect(html).toContain('&lt;img src=x onerror=a()&gt;&amp;amp;')
})

it('gives a spreadsheet no formula', async () => {
  for (const name of ['cells.xlsx', 'copy.csv']) await run(`table cells.csv --out ${name}`)
  const sheetOf = (name: string) =>
    read(bytes(name), { raw: true }).Sheets[name.endsWith('.csv') ? 'Sheet1' : 'Fitwright']
  expect(sheetOf('a.xlsx').A2).toMatchObject({ t: 's', v: PARAMETER })
  expect(utils.sheet_to_json(sheetOf('cells.xlsx'), { header: 1 }).slice(0, 2)).toEqual([
    ['=1+1', '__proto__', '@name'],
    [1, 2, '=A1']
  ])
  for (const name of ['a.xlsx', 'cells.xlsx']) expect(Object.values(sheetOf(name)).filter((cell) => cell.f)).toEqual([])
  expect(text('copy.csv')).toBe(`\uFEFF'=1+1,__proto__,'@name\n1,2,'=A1\n2,3,'+b\n3,5,'-c\n`)
  expect(text('a.csv')).toContain(`"'${PARAMETER}"`)
  expect(text('a.csv')).not.toMatch(/(^|,)"?=/m)
})

it('runs none of it in the Python script', async ({ skip }) => {
  skip(!PYTHON, NO_PYTHON)
  const output = await runPython([path('a.py'), '--no-plot'], '')
  expect(output).not.toMatch(/^RAN$/m)
  // The slope through three evenly spaced points is that between the outer two.
  expect(Number(output.split(`${PARAMETER} = `)[1].split(' ')[0])).toBeCloseTo(2.15, 6)
})

it('takes a file name as plain text', async () => {
  await run('table cells.csv --out', path("$x$ & 'y' %.csv"))
  expect((await run('fit --model a*x --report named.tex', "$x$ & 'y' %.csv")).status).toBe(0)
  expect(text('named.tex')).toContain("\\caption{\\$x\\$ \\& 'y' \\%.")
})

import { readFileSync } from 'node:fs'
import axe from 'axe-core'
import { expect } from 'vitest'
import { saveProject } from '@main/files/project-store'
import type { Fit } from '@shared/project/project'
import { column, fitOf, projectOf, table } from '../project/support'
import { type App, launch, test } from './app'
import { poppler } from './data'
import { labelsOn } from './figure'

/**
 * Each group is y = A·x + c, in M, with two readings 3 nM above and below the line at x = −1, 0 and 1. So A and c are
 * exact, each point adds 9 nM² to the SSE, and with s² = SSE/ndf the error of A is s/2.
 */
async function openLines(
  slopes: [label: string, nM: number][],
  request: Partial<Fit['request']> = {},
  model = 'A*x + c'
) {
  const rows = slopes.flatMap(([label, slope]) =>
    [-1, 0, 1].flatMap((x) => [-3, 3].map((off) => ({ label, x, y: 1e-9 * (slope * x + 5 + off) })))
  )
  const of = <T>(read: (row: (typeof rows)[number]) => T) => rows.map(read)
  const data = table(
    column(
      'x',
      of(({ x }) => x),
      { unit: 's' }
    ),
    column(
      'y',
      of(({ y }) => y),
      { unit: 'M' }
    ),
    column(
      'sample',
      of(() => NaN),
      { text: { ...of(({ label }) => label) } }
    )
  )
  const fit = fitOf('x', 'y', model, {}, { parameters: { A: { local: true } }, ...request })
  const app = await launch()
  await saveProject(app.path('lines.fitwright'), projectOf([data], { ...fit, grouping: { column: 'sample' } }))
  await app.open(app.path('lines.fitwright'))
  await groups(app).waitFor()
  return app
}

const groups = (app: App) => app.page.getByRole('table', { name: 'Groups', exact: true })
const labels = (app: App) => groups(app).getByRole('rowheader').allInnerTexts()
const named = (app: App, name: string) => app.page.getByRole('table', { name, exact: true })
const THREE: [string, number][] = [
  ['one', 20],
  ['<b>two</b>', 150],
  ['=three', 1000]
]
const plate = (wells: number) => Array.from({ length: wells }, (_, n): [string, number] => [`W${n + 1}`, 100 + n])

test('three groups are read at a glance, compared in one click, and exported', async () => {
  const app = await openLines(THREE)
  // s² = 18·9/14 nM², so s/2 = 1.70 nM, and c has s/√18 = 0.80 nM.
  await app.sees(/\(nM\/s\).* one 20\.0 ± 1\.7 6 .*<b>two<\/b> 150\.0 ± 1\.7 .*=three 1000\.0 ± 1\.7/, groups(app))
  await app.sees('(5.0 ± 0.8) × 10⁻⁹ M', app.page.getByRole('list', { name: 'Shared parameters' }))

  // Sharing A adds 4·Σ(A − 390)² = 2,266,400 nM² to the SSE, so F = 97,931.
  await app.click('Does A differ between groups?')
  const card = app.page.getByRole('region', { name: 'Does A differ between groups?' })
  await app.sees(/Yes: .*F\(2, 14\) = 97900, p < 0\.001.*130\.0 ± 2\.4 124\.8 to 135\.2/, card)
  expect((await app.page.locator('#app > *').first().boundingBox())?.y).toBe(0)
  await app.click('Copy the sentence', card)
  await expect.poll(app.clipboard).toContain('F(2, 14)')
  await app.click('Does c differ between groups?')
  await app.sees(
    'No difference could be shown',
    app.page.getByRole('region', { name: 'Does c differ between groups?' })
  )

  await app.page.evaluate(axe.source)
  const { violations } = await app.page.evaluate<axe.AxeResults>('axe.run(".results")')
  expect(violations.map(({ id }) => id)).toEqual([])

  await app.pick('Export results', 'Copy the groups for a spreadsheet')
  await expect.poll(app.clipboard).toMatch(/^group\tA \(M\/s\)\tA error \(M\/s\).*\n'=three\t/s)
  const csv = await app.exported('a.csv', () => app.pick('Export results', 'CSV file…'))
  expect(readFileSync(csv, 'utf8')).toMatch(/\n'=three,.*Does A differ between groups\?,Yes/s)
  await app.click('Stop comparing A')
  await card.waitFor({ state: 'detached' })
})

test('two groups are tested against each other, and the model against the replicates', async () => {
  const app = await openLines(THREE)
  await app.tab('Tests')
  // One slope for both adds 4·2·65² = 33,800 nM², so F = 2921.
  await app.fill('F test, holding', 'A[one] = A[<b>two</b>]')
  await app.sees('F(1, 14) = 2920, p < 0.001: the simpler model is rejected')
  await app.sees(/Does the model follow the replicates\? Yes.*F\(5, 9\)/)
  await app.field('Share', app.group('A')).click()
  await app.sees('This test is not made: the fit has no A[one] and A[<b>two</b>].')
})

test('a plate is sorted and scrolled, and its report has every well', async () => {
  const app = await openLines(plate(96))
  expect((await labels(app)).length).toBeLessThan(20)
  await app.click('A (nM/s)')
  await app.click('A (nM/s)')
  await expect.poll(async () => (await labels(app)).slice(0, 2)).toEqual(['W96', 'W95'])
  await groups(app).getByRole('rowheader').first().hover()
  await app.page.mouse.wheel(0, 20_000)
  await expect.poll(async () => (await labels(app)).at(-1)).toBe('W1')

  const pdf = await app.exported('a.pdf', () => app.pick('Export results', 'Report (PDF)…'))
  expect(poppler('pdftotext', '-layout', pdf, '-').match(/^\s*W\d+ +\d+\.0 ± 1\.6 /gm)).toHaveLength(96)
})

test('every tab shows the chosen well of a plate', async () => {
  const app = await openLines(plate(240))
  await app.tab('Correlations')
  await app.select('Of the group', 'W7')
  await app.sees(/\[W7\].*1\.00/, named(app, 'Correlations'))
  await app.click('Contours')
  const written = async () => (await labelsOn(app)).map(({ text }) => text?.trim()).join('')
  await expect.poll(written).toContain('W7')
  await app.select('Of the group', 'W9')
  await expect.poll(written).toContain('W9')
  await app.select('Of the group', 'W7')
  await app.click('Contours')

  await app.tab('Predict')
  await app.select('Predict for', 'W7')
  await app.fill('Model at x', '2')
  await app.sees('(2.170 ± 0.033) × 10⁻⁷ M', named(app, 'Predictions'))

  await app.tab('Bootstrap')
  await app.click('Run a bootstrap')
  await app.select('Resample', 'Residuals')
  await app.fill('Refits', '20')
  await app.sees(/\[W7\] \(1\.0\d+ ± /, named(app, 'Bootstrap'))
  expect(await named(app, 'Bootstrap').getByRole('rowheader').count()).toBe(2)
})

test('the remedies of a warning reach the groups that it names', async () => {
  const app = await openLines(THREE, { parameters: { A: { local: true, max: 100e-9 } } })
  await expect.poll(() => groups(app).getByRole('img', { name: 'has a warning' }).count()).toBe(2)
  await app.button('Remove the limit').first().click()
  await app.sees('=three 1000.0 ± 1.7', groups(app))
  expect(await groups(app).getByRole('img', { name: 'has a warning' }).count()).toBe(0)

  await app.tab('Tests')
  await app.fill('Random starts', '5')
  await app.sees(/5 of 5 converged.*\[one\]/, named(app, 'Random starts'))
})

test('what no group determines is fixed for all, and what one does not, for that one', async () => {
  const held = { fixed: true, start: 1 }
  const parameters = { A: { local: true }, B: { local: true } }
  const app = await openLines(THREE, { parameters }, 'A*B*x + c')
  // Seven free values leave 11 degrees of freedom, so s/2 = 1.92 nM. Five, below, leave 13 and 1.77 nM.
  await app.sees('one undetermined undetermined 20.0 ± 1.9', groups(app))
  await app.button('Fix B').first().click()
  await expect.poll(() => groups(app).innerText()).not.toContain('undetermined')

  const other = await openLines(
    THREE,
    { parameters: { ...parameters, 'B[one]': held, 'B[=three]': held } },
    'A*B*x + c'
  )
  await other.sees('(1.500 ± 0.018) × 10⁻⁷ M/s', named(other, 'What the data still determine'))
  await other.click('Fix B[<b>two</b>]')
  await expect.poll(() => groups(other).innerText()).not.toContain('undetermined')
})

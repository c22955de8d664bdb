/** Results that feed the next fit. */
import { readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { evenly, noisy, times } from '../engine/support/requests'
import { type App, launch, test } from './app'
import { csv, lineCsv, poppler } from './data'

const cell = (app: App, row: number, column: number) =>
  app.page.locator(`[role=row][aria-rowindex="${row + 1}"] [aria-colindex="${column + 1}"]`)
const list = (app: App, name: string) => app.page.getByRole('list', { name, exact: true })

async function act(app: App, kind: string, name: string, action: RegExp) {
  await app.click(`Actions for ${name}`, list(app, kind))
  await app.page.getByRole('menuitem', { name: action }).click()
}

async function typeInto(app: App, table: string, row: number, column: number, text: string) {
  await app.click(table, list(app, 'Tables'))
  await cell(app, row, column).click()
  await app.page.keyboard.type(`${text}\n`)
}

test('twelve runs give an activation energy, which follows the range of one run, in eight actions', async () => {
  const app = await launch()
  const t = evenly(0, 300, 101)
  const runs = times(12, (n) => {
    const T = 290 + 5 * n
    const k = 0.01 * Math.exp((42_000 / 8.314462618) * (1 / 300 - 1 / T))
    // The lamp drifts after 200 s of the run at 295 K.
    const y = noisy(t, (at) => 1.2 * Math.exp(-k * at) + 0.05 + (n === 1 && at > 200 ? 0.05 : 0), 0.004, n + 1)
    return app.write(`run_${T}K.csv`, csv('time (s),absorbance', t, y))
  })
  const energy = async () => (await app.result()).parameters.E_a

  await app.drop(...runs)
  await app.click('Make a table')
  await app.sees('12 rows')
  await app.click('New fit')
  await app.sees('kJ/mol', app.estimate('E_a'))
  const before = await energy()
  await app.click('run', list(app, 'Fits'))
  await app.select('Settings for', 'run_295K')
  await app.fill('Its range: to', '200')
  await app.click('Parameters of run', list(app, 'Fits'))
  const pdf = await app.exported('arrhenius.pdf', () => app.click('Export PDF'))

  const after = await energy()
  expect(Math.abs(after.value - 42)).toBeLessThan(3 * after.error)
  expect(after.error).toBeLessThan(0.3)
  expect(Math.abs(before.value - 42)).toBeGreaterThan(5 * after.error)
  expect(poppler('pdftotext', pdf, '-')).toMatch(/kJ\/mol[^]*Temperature/)
  await app.menu('undo')
  expect((await energy()).value).toBe(before.value)
  await act(app, 'Tables', 'run_310K', /Delete/)
  await app.sees('The fit “run” carries on without “run_310K”.')
})

test('a table of parameters follows from the Data view, and waits while auto fit is off', async () => {
  const app = await launch()
  for (const slope of [2, 3, 4]) {
    await app.drop(app.write(`run ${10 * slope}K.csv`, lineCsv(slope)))
    await app.sees(`${slope}.00 ±`, app.estimate('a'))
  }
  await app.pick('Add to Tables', /several fits/)
  await app.click('Make a table', app.dialog())
  await app.click('New fit')
  await app.formula('k*x')
  await app.sees(/0\.1000 ±/, app.estimate('k'))

  // That slope rises by 14.5·2/10, and k = Σ T a/Σ T² by 40·2.9/2900.
  await typeInto(app, 'run 40K', 5, 2, '35.4')
  await app.click('Parameters', list(app, 'Tables'))
  await app.sees(/^6\.90$/, cell(app, 3, 3))
  await app.tab('Fit')
  await app.sees(/0\.1400 ±/, app.estimate('k'))

  await app.page.getByLabel('Auto fit').click()
  await typeInto(app, 'run 40K', 5, 2, '25.9')
  await app.click('Parameters', list(app, 'Tables'))
  await app.sees('is out of date: the fit “run 40K” has changed')
  await cell(app, 3, 3).click()
  await app.page.keyboard.press('ControlOrMeta+c')
  await app.sees('Nothing was copied')
  await app.choose(app.path('stale.fitwright'))
  await app.menu('save')
  await expect.poll(app.title).toBe('stale – Fitwright')
  const exported = await app.exported('parameters.csv', () => app.pick('Export', 'CSV file…'))
  expect(Number(readFileSync(exported, 'utf8').split('\n')[3].split(',')[2])).toBeCloseTo(5, 9)

  await app.tab('Fit')
  await app.page.getByLabel('Auto fit').click()
  await app.open(app.path('stale.fitwright'))
  await app.estimate('a').waitFor()
  await app.click('Parameters', list(app, 'Tables'))
  await app.sees(/^5\.00$/, cell(app, 3, 3))
  expect(await app.title()).toBe('stale – Fitwright')
})

test('a calibration gives unknowns and enters a formula, and may not be fitted to them', async () => {
  const app = await launch()
  await app.drop(app.write('meter.csv', lineCsv()))
  await app.estimate('a').waitFor()
  await app.click('Add to Tables')
  await app.page.getByRole('menuitem', { name: 'Type data in' }).click()
  await cell(app, 1, 1).click()
  await app.paste('Sample\tVoltage U (mV)\nA\t7000\nB\t10000\nC\t30000\n')
  await app.sees('Voltage U')
  await act(app, 'Fits', 'meter', /calibration/)
  await app.click('Add the columns')
  // U = 2 I + 1. At the centre, σ = √(s² + 0.2²/5)/2 with s² = 0.1/3.
  await app.sees(/^4\.5$/, cell(app, 2, 3))
  await app.sees(/^0\.10165/, cell(app, 1, 4))
  await app.sees('is empty in row 3, beyond the calibrated range, 1 to 5 A')
  await app.sees('the scatter of the calibration, 0.18 V, stands in')
  await cell(app, 1, 3).click()
  await app.page.getByLabel(/^Extrapolate/).check()
  await app.sees(/^14\.5$/, cell(app, 3, 3))

  await app.click('meter', list(app, 'Tables'))
  await app.pick('Columns', /computed column/)
  await app.formula('U - I')
  await app.select('Insert a result', 'a of meter')
  await app.fill('Name', 'Offset', app.dialog())
  await app.click('Add', app.dialog())
  await app.sees(/^1\.1$/, cell(app, 1, 4))
  await app.sees('V · = U - I*"meter.a"')
  await app.tab('Fit')
  await app.select('y', 'Offset (V)')
  await app.sees('the fit “meter” → the column “Offset” of “meter” → the fit “meter”')
})

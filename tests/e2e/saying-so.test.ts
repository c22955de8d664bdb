/** Whatever makes a number on show doubtful is said in the window, and stops being said once it is mended. */
import { expect } from 'vitest'
import { evenly, noisy } from '../engine/support/requests'
import { type App, launch, test } from './app'
import { csv, LINE, lineCsv } from './data'

const cell = (app: App, row: number, column: number) =>
  app.page.locator(`[role=row][aria-rowindex="${row + 1}"] [aria-colindex="${column + 1}"]`)
const notices = (app: App) => app.page.getByRole('region', { name: 'Messages' })
const truth = evenly(0, 10, 200)
const readings = { x: noisy(truth, (t) => t, 0.5, 11), y: noisy(truth, (t) => 2 * t + 1, 0.2, 12) }

test('a new fit takes x as measured, and asks', async () => {
  const app = await launch()
  const { x, y } = readings
  await app.drop(
    app.write(
      'line.csv',
      csv(
        'x,x_err,y,y_err',
        x,
        x.map(() => 0.5),
        y,
        y.map(() => 0.2)
      )
    )
  )
  await app.sees('independent, x measured')
  await app.estimate('a').waitFor()
  const measured = await app.result()
  expect(measured.errorMethod).toContain('orthogonal-distance')
  await app.page.getByText('independent, x measured').click()
  await app.sees('A measured x is a noisy reading')
  await app.select('How did you get x?', 'I set it')
  await app.sees('independent, x set')
  const set = await app.result()
  expect(set.parameters.a.value).toBeLessThan(measured.parameters.a.value - measured.parameters.a.error)
  expect([...measured.warnings, ...set.warnings]).toEqual([])
})

test('a kafe2 file means set x, and one click says otherwise', async () => {
  const app = await launch()
  await app.drop(
    app.write('line.yml', `x_data: [${readings.x}]\ny_data: [${readings.y}]\nx_errors: 0.5\ny_errors: 0.2\n`)
  )
  await app.sees('Say whether x was set or measured', app.results())
  await app.click('x was measured')
  await app.sees('independent, x measured')
  expect((await app.result()).warnings).toEqual([])
})

test('x and y typed into a new table are fitted with one click', async () => {
  const app = await launch()
  await app.click('Type data in')
  await cell(app, 1, 1).click()
  for (const [row, x] of LINE.x.entries()) {
    await app.page.keyboard.type(`${x}`)
    await app.page.keyboard.press('Tab')
    await app.page.keyboard.type(`${LINE.y[row]}`)
    await app.page.keyboard.press('Enter')
  }
  await app.click('New fit')
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  await app.sees('empty, so not used')
})

test('undetermined parameters show no digits, and their product does', async () => {
  const app = await launch()
  await app.drop(app.write('line.csv', lineCsv()))
  await app.estimate('a').waitFor()
  await app.formula('p[0]*p[1]*x + p[2]')
  await app.sees(/^\s*undetermined\s*$/, app.estimate('p[0]').locator('.value'))
  await app.sees('(2.00 ± 0.06) V/A', app.estimate('p[0]*p[1]'))
})

test('a log axis says how many points it hides', async () => {
  const app = await launch()
  await app.drop(app.write('line.csv', csv('x,y', [1, 2, 3, 4, 5], [-1.1, 0, 0.9, 2.1, 3])))
  await app.click('log y')
  await app.sees('A logarithmic axis cannot show 2 points', app.results())
})

test('what a column holds reaches its fits, and a refusal goes once a later step works', async () => {
  const app = await launch()
  await app.drop(app.write('line.csv', csv('x,y,width', LINE.x, LINE.y, [0.4, 0.4, 0.4, 0.4, 0.4])))
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  await app.tab('Data')
  await cell(app, 1, 3).click()
  await app.select('It holds', 'The error of y')
  await app.sees('now uses “width” as the uncertainty of y', notices(app))

  await cell(app, 1, 1).click()
  await app.pick('Analyse', /Standardise/)
  await app.pick('Columns', /Delete/)
  await app.sees('"x" cannot be deleted while "x standardised" is computed from it', notices(app))
  await app.page.keyboard.press('ControlOrMeta+z')
  await expect.poll(() => notices(app).getByRole('alert').count()).toBe(0)
  await app.tab('Fit')
  await app.sees('2.00 ± 0.13', app.estimate('a'))
})

test('a file that cannot be read stays on record beside one that can', async () => {
  const app = await launch()
  await app.drop(app.write('empty.csv', ''), app.write('line.csv', lineCsv()))
  await app.estimate('a').waitFor()
  await app.sees('it is empty', notices(app))
})

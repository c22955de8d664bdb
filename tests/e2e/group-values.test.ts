/** What names single groups: derived quantities, tables of parameters, and groups that are left out. */
import { expect } from 'vitest'
import { type App, launch, test } from './app'
import { csv, LINE } from './data'

const TIMES = Array.from({ length: 24 }, (_, n) => 5 * n)
const decay = (tau: number) => TIMES.map((t, n) => +(2 * Math.exp(-t / tau) + 0.1 + 0.002 * Math.sin(n * n)).toFixed(5))
const cell = (app: App, row: number, column: number) =>
  app.page.locator(`[role=row][aria-rowindex="${row + 1}"] [aria-colindex="${column + 1}"]`)

test('a derived quantity names the values of two groups, and follows their names', async () => {
  const app = await launch()
  const lines = [0, 0, 3, 3].map((shift, n) =>
    LINE.x.map((x, i) => +(2 * x + 1 + shift + (-1) ** n * (LINE.y[i] - 2 * x - 1)).toFixed(1))
  )
  await app.drop(app.write('lines.csv', csv('t (s),WT 1 (V),WT 2 (V),KO 1 (V),KO 2 (V)', LINE.x, ...lines)))
  await app.sees('The first fit takes')
  await app.formula('a*x + b')
  await app.group('b').waitFor()
  await app.pick('Add a derived quantity or a constraint', /derived/)
  await app.fill('Name', 'shift', app.dialog())
  await app.fill('Formula', 'b[KO] - b[WT]', app.dialog())
  await app.sees('in quotation marks: "b[WT]"', app.dialog())
  await app.fill('Formula', '"b[mutant]" - "b[WT]"', app.dialog())
  await app.click('Add', app.dialog())
  await app.sees('No group is called “mutant”. The groups are WT and KO.', app.dialog())
  await app.fill('Formula', '"b[KO]" - "b[WT]"', app.dialog())
  await app.click('Add', app.dialog())
  // The error is √(2 · 0.4/16 · 0.55).
  await app.sees(/3\.00 ± 0\.17\)? V/, app.results())
  await app.sees('The first fit takes')

  await app.select('Settings for', 'WT')
  await app.fill('Name', 'control', app.page.getByRole('region', { name: 'Groups', exact: true }))
  await expect.poll(() => app.field('Formula of shift').inputValue()).toBe('"b[KO]" - "b[control]"')
  expect((await app.result()).derived.shift.value).toBeCloseTo(3, 6)
  expect(await app.page.getByText('The first fit takes').count()).toBe(0)
  await app.menu('undo')
  await app.sees('The first fit takes')
})

test('a dead well of a long table is left out, and the table of the others is rounded and counted', async () => {
  const app = await launch()
  const wells = ['A1', 'A2', 'A3', 'B1', 'B2', 'B3']
  const values = wells.flatMap((well, n) => (well === 'A2' ? TIMES.map(() => 0) : decay(15 + n)))
  const labels = wells.flatMap((well) => TIMES.map(() => well))
  await app.drop(
    app.write(
      'plate.csv',
      csv(
        'Well,Time (min),Signal',
        labels,
        wells.flatMap(() => TIMES),
        values
      )
    )
  )
  await app.sees('6 groups by “Well”')
  await app.formula('A*exp(-x/tau) + c')
  await app.click('Leave out A2')
  await app.sees(/5 groups by “Well”.*Left out: A2\./)
  const { warnings, parameters, statistics } = await app.result()
  expect([warnings, statistics.points]).toEqual([[], 120])
  expect(parameters['tau[A3]'].value).toBeCloseTo(17, 0)
  await app.click('Take back')
  await app.sees('6 groups by “Well”')
  await app.click('Leave out A2')
  await app.sees('5 groups by “Well”')

  await app.click('Make a table')
  await app.sees('Place in list')
  await app.sees(/^(2\.00|1\.99)\d\d?$/, cell(app, 1, 3))
  await app.sees(/^0\.00\d\d?$/, cell(app, 1, 4))
  await cell(app, 1, 3).click()
  await app.page.keyboard.press('ControlOrMeta+c')
  await expect.poll(async () => Number(await app.clipboard())).toBeCloseTo(parameters['A[A1]'].value, 10)
  await app.click('New fit')
  await app.sees('x only counts the rows 1, 2, 3, …, since names such as “A1” give no quantity.')
  await app.tab('Data')
  await cell(app, 1, 2).click()
  await app.page.keyboard.type('0.5\n')
  await app.tab('Fit')
  await app.results().waitFor()
  expect(await app.page.getByText('x only counts').count()).toBe(0)
})

import { gzipSync } from 'node:zlib'
import { expect } from 'vitest'
import { workbook } from '../files/import/support'
import { type App, launch, test } from './app'
import { lineCsv } from './data'
import { drag } from './figure'

const sheet = (app: App) => app.page.getByRole('group', { name: 'The file as it is' })

async function placeOf(app: App, text: string) {
  const { x, y, width, height } = (await sheet(app).getByRole('cell', { name: text, exact: true }).boundingBox())!
  return [x + width / 2, y + height / 2] as const
}

const SPRINGS = workbook({
  Data: [
    [null, null, null, 'm (g)', 's (mm)'],
    ['n', 't (s)', null, 10, 2.1],
    [5, 7.4, null, 20, 3.9],
    [10, 15.1, null, 30, 6.1],
    [15, 22.4, null, 40, 7.9],
    [20, 30.1, null, 50, 10.1],
    [],
    ['g =', 9.81]
  ]
})

test('a file opens that is let go just as it comes over another part of the window', async () => {
  const app = await launch()
  await app.dropAt({ x: 30, y: 15 }, [app.write('line.csv', lineCsv())])
  await app.sees('2.00 ± 0.06', app.estimate('a'))
})

test('the sheet shows its blocks; a click opens one, and a drag makes one', async () => {
  const app = await launch()
  await app.drop(app.write('springs.xlsx', SPRINGS))
  await app.sees('Opened D1:E6, and left out 1 more table: A2:B6 (n, t)', app.results())
  await app.click('Show the sheet')
  await sheet(app).waitFor()
  const outlines = await sheet(app)
    .locator('[data-range]')
    .evaluateAll((all) => all.map((outline) => outline.getAttribute('data-range')))
  expect(outlines).toEqual(['D1:E6', 'A2:B6', 'A8:B8'])

  await app.page.mouse.click(...(await placeOf(app, '15.1')))
  await app.sees('4 rows, 2 columns')
  await app.sees('22.4', app.page.getByRole('grid'))
  await drag(app, await placeOf(app, 'm (g)'), await placeOf(app, '6.1'))
  await app.sees('3 rows, 2 columns')
  await app.tab('Fit')
  // The line through (10, 2.1), (20, 3.9) and (30, 6.1).
  await app.formula('k*x + c')
  await app.sees('0.200', app.estimate('k'))
})

test('all tables of a sheet open at once', async () => {
  const app = await launch()
  await app.drop(app.write('springs.xlsx', SPRINGS))
  await app.click('Show the sheet')
  await app.click('Open all tables')
  const tables = app.page.getByRole('list', { name: 'Tables' })
  await app.sees('springs D1:E6', tables)
  await app.sees('springs A2:B6', tables)
})

test('the first fit says which columns it took', async () => {
  const app = await launch()
  await app.drop(app.write('run.csv', 'No.,U,I\n1,0.5,1.1\n2,1.5,2.9\n3,2.5,5.1\n4,3.5,6.9\n'))
  await app.sees('Chose "I" over "U" for the first fit. "No." counts the rows.', app.results())
})

test('a packed file opens in the utility process', async () => {
  const app = await launch()
  await app.drop(app.write('line.csv.gz', gzipSync(lineCsv())))
  await app.sees('2.00 ± 0.06', app.estimate('a'))
})

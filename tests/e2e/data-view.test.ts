import { readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { read, utils, write } from 'xlsx'
import { type App, launch, test } from './app'
import { csv, LINE, lineCsv } from './data'

const cell = (app: App, row: number, column: number) =>
  app.page.locator(`[role=row][aria-rowindex="${row + 1}"] [aria-colindex="${column + 1}"]`)
const grid = (app: App) => app.page.getByRole('grid')

test('a pasted block becomes a table with a first fit', async () => {
  const app = await launch()
  await app.paste(
    `t / s\tv / m/s\r\n${LINE.x.map((x, i) => `${x}\t${LINE.y[i]} ± 0.2`.replaceAll('.', ',')).join('\r\n')}`
  )
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  await app.sees(/on v, independent/)
})

test('data are typed in from nothing, pasted over, sorted and undone', async () => {
  const app = await launch()
  await app.click('Type data in')
  await cell(app, 1, 1).click()
  for (const row of ['1 3,1 0.2', '2 4,8 0.2', '3 7 0.2', '4 0 0.2', '5 0 0.2']) {
    for (const [n, text] of row.split(' ').entries()) {
      await app.page.keyboard.type(text)
      await app.page.keyboard.press(n < 2 ? 'Tab' : 'Enter')
    }
  }
  await cell(app, 4, 2).click()
  await app.paste('9.2\n10.9\n')
  await app.sees('10.9', cell(app, 5, 2))
  await app.fill('Name', 'Length')
  await app.fill('Unit', 'cm')
  await app.pick('Rows', /falling/)
  await app.sees('5', cell(app, 1, 1))
  await cell(app, 1, 1).click()
  await cell(app, 2, 2).click({ modifiers: ['Shift'] })
  await app.page.keyboard.press('ControlOrMeta+c')
  await expect.poll(app.clipboard).toBe('5\t10.9\n4\t9.2')
  await app.page.keyboard.press('ControlOrMeta+z')
  await app.sees('3.1', cell(app, 1, 2))
  await app.click('New fit')
  await app.sees('(1.00 ± 0.21) cm', app.estimate('b'))
})

test('computes, excludes and exports', async () => {
  const app = await launch()
  await app.drop(app.write('line.csv', lineCsv().replace('Current I', '=Current I')))
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  await app.tab('Data')
  await app.pick('Columns', /computed/)
  await app.fill('Formula', 'U^2', app.dialog())
  await app.click('Add')
  // 7² with the error 2·7·0.2
  await app.sees(/^49$/, cell(app, 3, 4))
  await app.sees(/^2\.8$/, cell(app, 3, 5))

  await app.pick('Exclude', /by range/)
  await app.fill('Range: to', '4')
  await app.sees('1 row', app.dialog())
  await app.click('Exclude', app.dialog())
  await app.sees('1 row excluded from fits')
  const book = read(readFileSync(await app.exported('table.xlsx', () => app.pick('Export', /Excel/))))
  const sheet = book.Sheets[book.SheetNames[0]]
  expect(sheet.A1).toMatchObject({ t: 's', v: '=Current I (A)' })
  expect(sheet.A1.f).toBeUndefined()
  expect(utils.sheet_to_json<number[]>(sheet, { header: 1 })[5].at(-1)).toBe(1)

  await app.pick('Analyse', /Pair plot/)
  await app.click('Plot')
  await app.page.getByRole('img', { name: 'Figure: Pairs of line' }).waitFor()
  await app.page.getByRole('list', { name: 'Fits' }).getByRole('button', { name: 'line', exact: true }).click()
  await app.tab('Fit')
  await app.sees('points 4', app.results())
})

test('makes tables of means and of a spectrum', async () => {
  const app = await launch()
  const times = Array.from({ length: 20 }, (_, n) => n / 20)
  await app.drop(
    app.write(
      'wave.csv',
      csv(
        't (s),U (V)',
        times,
        times.map((t) => 3 * Math.sin(2 * Math.PI * 4 * t))
      )
    ),
    app.write('repeats.csv', 'x,y\n1,1\n1,3\n2,5\n2,9\n')
  )
  await app.page.getByRole('list', { name: 'Tables' }).getByRole('button', { name: 'wave', exact: true }).click()
  await app.pick('Analyse', /FFT/)
  await app.click('Make a table')
  await app.sees(/^4$/, cell(app, 5, 1))
  await app.sees(/^3$/, cell(app, 5, 2))
  await app.click('repeats')
  await app.pick('Analyse', /Mean/)
  await app.click('Make a table')
  await app.sees(/^7$/, cell(app, 2, 2))
  await app.sees(/^2$/, cell(app, 2, 3))
})

test('a note and the import panel override what was detected', async () => {
  const app = await launch()
  await app.drop(app.write('marks.csv', 'x;y\n1;1,250\n2;2,500\n3;3,750\n4;5,125\n'))
  await app.sees(/1,250/, app.results())
  await app.results().getByRole('status').getByRole('button').first().click()
  await app.tab('Data')
  await app.sees(/^1250$/, cell(app, 1, 2))
  await app.click('Import')
  await app.select('Decimal mark', 'Comma')
  await app.sees(/^1\.25$/, cell(app, 1, 2))
  await app.fill('Cell range', 'A1:B4')
  await app.sees('3 rows, 2 columns')
  await app.select('Quantities in', 'Rows')
  await app.sees('2 rows, 5 columns')

  const book = utils.book_new(utils.aoa_to_sheet([['a', 'b'], ...LINE.x.map((x) => [x, 2 * x])]), 'First')
  utils.book_append_sheet(
    book,
    utils.aoa_to_sheet([
      ['p', 'q', 'r'],
      [7, 8, 1],
      [9, 10, 5]
    ]),
    'Second'
  )
  await app.drop(app.write('sheets.xlsx', write(book, { type: 'buffer', bookType: 'xlsx' })))
  await app.estimate('a').waitFor()
  await app.tab('Data')
  await app.select('Sheet', 'Second')
  await app.sees('2 rows, 3 columns')
})

test('offers to reload a file that changed, and keeps the fit', async () => {
  const app = await launch()
  await app.drop(app.write('line.csv', lineCsv()))
  await app.estimate('a').waitFor()
  await app.formula('R*I + U0')
  await app.sees('2.00 ± 0.06', app.estimate('R'))
  app.write('line.csv', lineCsv(5))
  await app.sees('line.csv has changed on disk.')
  await app.click('Reload')
  await app.sees('5.00 ± 0.06', app.estimate('R'))
})

test('fits a million rows, and scrolls to the last with a screenful of cells', async () => {
  const app = await launch()
  await app.drop(
    app.write(
      'large.csv',
      `x,y\n${Array.from({ length: 1e6 }, (_, n) => `${n},${3 * n + ((n * 7919) % 101) - 50}`).join('\n')}`
    )
  )
  await app.sees(/3\.0000000\d* ±/, app.estimate('a'))
  await app.tab('Data')
  await cell(app, 1, 1).click()
  await app.page.keyboard.press('ControlOrMeta+ArrowDown')
  await app.sees(/^999999$/, cell(app, 1e6, 1))
  expect(await grid(app).getByRole('gridcell').count()).toBeLessThan(100)
})

test('all sheets of a workbook become tables, for one fit to be applied to', async () => {
  const app = await launch()
  const book = utils.book_new()
  for (const slope of [2, 3, 4]) {
    const rows = LINE.x.map((x, i) => [x, LINE.y[i] + (slope - 2) * x])
    utils.book_append_sheet(book, utils.aoa_to_sheet([['I', 'U'], ...rows]), `${10 * slope} K`)
  }
  await app.drop(app.write('runs.xlsx', write(book, { type: 'buffer', bookType: 'xlsx' })))
  await app.estimate('a').waitFor()
  await app.click('Open all sheets')
  await app.sees('20 K 30 K 40 K', app.page.getByRole('list', { name: 'Tables' }))
  await app.click('Actions for 20 K', app.page.getByRole('list', { name: 'Fits' }))
  await app.page.getByRole('menuitem', { name: /Apply/ }).click()
  await app.click('Fit all', app.dialog())
  await app.sees(/^40$/, cell(app, 3, 2))
  await app.sees(/^4\.00$/, cell(app, 3, 3))
})

test('a long number is rounded to its cell, and keeps its exponent', async () => {
  const app = await launch()
  await app.click('Type data in')
  await cell(app, 1, 1).click()
  await app.paste('-1.602176634123e-19\n0.03196494951567\n')
  await app.sees(/^-1\.6021766e-19$/, cell(app, 1, 1))
  for (const row of [1, 2])
    expect(await cell(app, row, 1).evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0)
})

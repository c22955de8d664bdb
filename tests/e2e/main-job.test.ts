import { expect } from 'vitest'
import { utils, write } from 'xlsx'
import { launch, test } from './app'
import { csv, LINE, LINE_ERRORS, lineCsv, poppler } from './data'

test('opens a workbook, fits it and exports a vector PDF', async () => {
  const app = await launch()
  expect(await app.title()).toContain('Fitwright')
  const rows = [
    ['Ohm’s law'],
    [],
    ['Current I (A)', 'Voltage U (V)', 'U_err (V)'],
    ...LINE.x.map((x, i) => [x, LINE.y[i], LINE.sigma])
  ]
  await app.open(
    app.write('ohm.xlsx', write(utils.book_new(utils.aoa_to_sheet(rows)), { type: 'buffer', bookType: 'xlsx' }))
  )
  await app.sees('(2.00 ± 0.06) V/A', app.estimate('a'))
  await app.sees('(1.00 ± 0.21) V', app.estimate('b'))
  // χ² = 0.1/0.2², and the p-value of 2.5 at 3 degrees of freedom is 0.475.
  await app.sees(/χ² 2\.5 ndf 3 .* p 0\.48/, app.results())

  await app.click('Copy a with all digits')
  await app.sees('Copied a')
  const [value, error] = (await app.clipboard()).split('\t').map(Number)
  expect(value).toBeCloseTo(2, 12)
  expect(error).toBeCloseTo(LINE_ERRORS.a, 9)

  await app.click('Result box')
  const pdf = await app.exported('ohm.pdf', () => app.click('Export PDF'))
  const text = poppler('pdftotext', pdf, '-').replace(/\s+/g, '')
  for (const words of ['Current', 'Voltage', '2.00±0.06', '1.00±0.21']) expect(text).toContain(words)
  const fonts = poppler('pdffonts', pdf).trim().split('\n').slice(2)
  expect(fonts.join()).toContain('STIXTwoText')
  for (const font of fonts) expect(font).toMatch(/yes +yes +yes/)
  expect(poppler('pdfimages', '-list', pdf).trim().split('\n')).toHaveLength(2)
  expect(poppler('pdfinfo', pdf)).toMatch(/Page size: +425\.19/)
})

test('refits when a column or the formula changes', async () => {
  const app = await launch()
  const squares = LINE.x.map((x) => 3 * x * x)
  await app.drop(app.write('two.csv', csv('t (s),s (m),h (m)', LINE.x, LINE.y, squares)))
  await app.sees('(2.00 ± 0.06) m/s', app.estimate('a'))
  await app.select('y', 'h (m)')
  await app.formula('h = 0.5g*t²')
  await app.sees(/6(\.0+)? m\/s/, app.estimate('g'))
  expect((await app.result()).parameters.g.value).toBeCloseTo(6, 10)
})

test('says what is wrong with a file, a column, a formula or a fit, and carries on', async () => {
  const app = await launch()
  await app.open(app.path('gone.csv'))
  await app.sees(/Cannot open .*gone\.csv: there is no such file/)
  await app.click('Dismiss')

  await app.open(app.write('line.csv', lineCsv()))
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  await app.formula('a*epx(x)')
  await app.sees('Character 3: "epx" is not a function. Did you mean "exp"?')
  expect(await app.page.locator('.formula .fault').innerText()).toBe('epx')
  expect(await app.results().locator('.stale').count()).toBeGreaterThan(0)
  await app.click('Export PDF')
  await app.sees('The formula has a mistake')

  await app.formula('a*Curent + b')
  await app.sees('The formula does not use the data. Call the variable x or I.', app.results())
  await app.formula('a*log(-x) + b')
  await app.sees('no finite value or slope in rows 1, 2', app.results().getByRole('alert'))
  expect(await app.estimate('a').count()).toBe(0)

  await app.formula('a*x + b')
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  await app.tab('Data')
  await app.page.getByRole('columnheader', { name: /Current/ }).click()
  await app.pick('Columns', /Delete/)
  await app.tab('Fit')
  await app.sees('A column that this fit used is no longer in the table', app.results())
  await app.click('Undo Delete Columns')
  await app.sees('2.00 ± 0.06', app.estimate('a'))
})

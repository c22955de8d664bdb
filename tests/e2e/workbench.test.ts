import { expect } from 'vitest'
import { launch, test } from './app'
import { csv, LINE, LINE_ERRORS, lineCsv } from './data'
import { drag, figure, placeOf } from './figure'

async function withLine() {
  const app = await launch()
  await app.drop(app.write('line.csv', lineCsv()))
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  return app
}

test('uncertainties are added, stated in words, edited and switched off', async () => {
  const app = await withLine()
  await app.pick('Add an uncertainty', 'A common offset of y')
  await app.fill('Size', '0,5')
  await app.sees('±0.5 V on Voltage U, fully correlated')
  // A common offset adds to the intercept's error alone.
  expect((await app.result()).parameters.b.error).toBeCloseTo(Math.hypot(LINE_ERRORS.b, 0.5), 6)
  await app.fill('Size', '2 %')
  await app.sees('2 % of the model, fully correlated')

  await app.select('Given as', 'A covariance matrix')
  await app.fill(
    'Covariance matrix',
    LINE.x.map((row) => LINE.x.map((column) => (row === column ? 0.16 : 0)).join('\t')).join('\n')
  )
  await app.field('Use Uncertainty 1').uncheck()
  await app.sees('2.00 ± 0.13', app.estimate('a'))
  await app.click('Delete Uncertainty 2')
  await app.pick('Add an uncertainty', 'One value for every x')
  await app.fill('Size', '-1')
  await app.sees('An uncertainty must be 0 or more.')
  await app.fill('Size', '0.1')
  await app.sees('±0.1 A on Current I, independent')
  await app.sees(/± 0\.06/, app.estimate('a'))
})

test('parameters are fixed, limited, constrained, slid and derived from', async () => {
  const app = await withLine()
  await app.fill('Start value of b', '0')
  await app.field('Fix', app.group('b')).check()
  // Through the origin the slope is Σxy/Σx² = 125/55.
  await app.sees('2.273 ± 0.027', app.estimate('a'))
  await app.sees('fixed', app.estimate('b'))
  await app.field('Fix', app.group('b')).uncheck()

  await app.click('Settings of a')
  await app.fill('Limits: to', '1.9')
  await app.click('Remove the limit')
  await app.fill('Constraint', `2.2 +- ${LINE_ERRORS.a}`)
  await app.sees('2.10 ± 0.04', app.estimate('a'))
  await app.fill('Constraint', '')
  await app.fill('Shown as', 'R')
  await app.fill('Unit', 'Ω')
  await app.sees('(2.00 ± 0.06) Ω', app.estimate('R'))

  const { x, y, width, height } = (await app.field('Try values').boundingBox())!
  await app.page.mouse.move(x + width / 2, y + height / 2)
  await app.page.mouse.down()
  await app.page.mouse.move(x + 0.75 * width, y + height / 2, { steps: 3 })
  await app.sees(/^\s*3\.\d+ Ω fixed/, app.estimate('R').getByRole('cell').first())
  await app.page.mouse.up()
  await app.sees('(2.00 ± 0.06) Ω', app.estimate('R'))
  await app.click('Undo Slide Parameter')
  expect(await app.field('Start value of a').inputValue()).toBe('')

  await app.pick('Add a derived quantity or a constraint', /derived/)
  await app.fill('Name', 'G', app.dialog())
  await app.fill('Formula', '1/c', app.dialog())
  await app.click('Add')
  await app.sees('“c” is not a parameter')
  await app.fill('Formula', '1/a', app.dialog())
  await app.click('Add')
  await app.sees('0.500 ± 0.016', app.estimate('G'))

  await app.pick('Add a derived quantity or a constraint', /constraint/)
  await app.fill('Values', '2 1')
  await app.fill('Covariance', '0.004 -0.012\n-0.012 0.044')
  await app.click('Apply')
  // The fit's own covariance, a second time.
  await app.sees('1.00 ± 0.15', app.estimate('b'))
})

test('a click excludes a point, a drag sets the range, and a stale result looks stale', async () => {
  const app = await withLine()
  await app.sees('Fit', figure(app))
  const at = (x: number, y: number) => placeOf(app, [x, y], ['1.0', '5.0'], ['4', '10'])
  await app.page.mouse.click(...(await at(3, 7)))
  await app.sees('points 4', app.results())
  await app.click('Fit all points')
  await app.sees('points 5', app.results())
  await drag(app, await at(1.5, 4), await at(4.5, 4))
  await app.sees('2.20 ± 0.14', app.estimate('a'))

  await app.field('Auto fit').uncheck()
  await app.click('Fit all points')
  await app.sees('The settings have changed', app.results())
  await app.sees('2.20 ± 0.14', app.results().locator('.stale'))
  await app.click('Fit now')
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  expect(await app.page.locator('.stale').count()).toBe(0)
})

test('the analyses are one click away', async () => {
  const app = await withLine()
  await app.click('Asymmetric errors')
  expect((await app.result()).parameters.a.errorUp).toBeCloseTo(LINE_ERRORS.a, 5)
  await app.tab('Correlations')
  // −x̄/√(mean of x²)
  await app.sees('−0.90', app.results())
  await app.click('Contours')
  await app.sees(/39/, figure(app))
  await app.click('Contours')

  await app.tab('Predict')
  await app.fill('Model at x', '3')
  await app.sees('at 3 (7.00 ± 0.09) V')
  await app.fill('x at which y is', '7')
  await app.sees('at (3.00 ± 0.04) A')
  await app.fill('Band (σ)', '2')
  await app.select('Band method', 'Resampled')
  await app.sees(/2\s*σ|2\s*𝜎/u, figure(app))

  await app.tab('Tests')
  await app.fill('F test, holding', 'b = 0')
  // (1/σ_b)² over χ²/ndf
  await app.sees('F(1, 3) = 27.3')
  await app.tab('Bootstrap')
  await app.click('Run a bootstrap')
  await app.select('Resample', 'From the uncertainties')
  await app.sees(/(1\.99|2\.0[01]) ± 0\.0[67]/, app.page.getByRole('table', { name: 'Bootstrap' }))
  await app.sees('Refits', figure(app))
})

test('models come from the library, the comparison, completion and the user’s own', async () => {
  const app = await launch()
  const x = Array.from({ length: 25 }, (_, n) => n + 1)
  await app.drop(
    app.write(
      'enzyme.csv',
      csv(
        'S,v',
        x,
        x.map((s) => (8 * s) / (3 + s) + 0.01 * Math.sin(s * s))
      )
    )
  )
  await app.results().getByRole('table').waitFor()
  await app.click('Library')
  await app.field('Search the library').fill('polynomial')
  await app.page.keyboard.press('Enter')
  await app.fill('Degree', '3')
  await app.estimate('c3').waitFor()

  await app.click('Compare models…')
  await app.page.locator('table[aria-label=Ranking][aria-busy=false] tbody tr').first().waitFor()
  await app.sees('Michaelis–Menten', app.dialog().locator('tbody tr').first())
  expect(await app.dialog().getByRole('checkbox', { name: 'Binding' }).isChecked()).toBe(false)
  await app.click(/Use Michaelis/)
  await app.sees(/(3\.0|2\.99)/, app.estimate('Km'))

  await app.formula('')
  await app.page.keyboard.type('V*x/(K+x) + sq')
  await app.page.getByRole('option', { name: 'sqrt(' }).waitFor()
  await app.page.waitForTimeout(100)
  await app.page.keyboard.press('Tab')
  await app.page.keyboard.type('0)')
  await app.sees(/(3\.0|2\.99)/, app.estimate('K'))
  await app.click('Save to my models…')
  await app.fill('Name', 'Mine', app.dialog())
  await app.click('Save', app.dialog())
  await app.formula('a*x')
  await app.click('Library')
  await app.click(/^Mine/)
  await app.estimate('V').waitFor()
})

test('the same values are fitted as a histogram, unbinned and indexed', async () => {
  const app = await launch()
  // Sums of three evenly spread numbers are close to normal.
  const values = Array.from(
    { length: 400 },
    (_, n) => 10 + ((n * Math.SQRT2) % 1) + ((n * Math.PI) % 1) + ((n * Math.E) % 1)
  )
  const mean = values.reduce((a, b) => a + b) / values.length
  await app.drop(app.write('values.csv', csv('m (g)', values)))
  await app.sees(/11\.(4[89]|5[012])/, app.estimate('mu'))
  await app.fill('Bins', '12')
  await app.sees('points 12', app.results())
  await app.select('Binning', 'Given edges')
  await app.fill('Edges', '9 11 11.5 12 14')
  await app.sees('points 4', app.results())
  await app.select('Kind', 'Unbinned values')
  await app.sees('points 400', app.results())
  expect((await app.result()).parameters.mu.value).toBeCloseTo(mean, 6)
  await app.select('Kind', 'Indexed values')
  await app.estimate('c0').waitFor()
  expect((await app.result()).parameters.c0.value).toBeCloseTo(mean, 9)

  await app.drop(app.write('counts.csv', csv('N', [5, 10, 20, 10, 5])))
  await app.sees('points 5', app.results())
  await app.select('Kind', 'Histogram')
  await app.select('It holds', 'Counts, one per bin')
  await app.fill('Range: to', '10')
  await app.click('Library')
  await app.click(/^Normal/)
  await app.sees(/5\.0 ±/, app.estimate('mu'))
})

test('fits are duplicated, combined, and applied to many tables', async () => {
  const app = await launch()
  await app.drop(...[2, 3, 4].map((slope) => app.write(`run ${10 * slope}K.csv`, lineCsv(slope))))
  await app.click('Fit without groups')
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  const fits = app.page.getByRole('list', { name: 'Fits' })
  const act = async (item: RegExp) => {
    await app.click('Actions for run', fits)
    await app.page.getByRole('menuitem', { name: item }).click()
  }
  await act(/Duplicate/)
  await app.select('Table', 'run 30K')
  await app.sees('3.00 ± 0.06', app.estimate('a'))
  await act(/Combine/)
  await app.field('b', app.dialog()).check()
  await app.click('Combine')
  await app.sees('1.00 ± 0.15', app.estimate('b'))
  await app.sees('3.00 ±', app.estimate('a_2'))
  await app.pick('Add an uncertainty', /shared/)
  await app.sees('1 % of the model, fully correlated, shared')
  await app.select('Shared', 'Row by row')
  await app.sees('1 % of the model, rows independent, shared row by row')
  // The intercept by generalised least squares in NumPy, with V = 0.2² I + (0.01 m)(0.01 m)ᵀ within each row.
  expect((await app.result()).parameters.b.error).toBeCloseTo(0.1622, 3)

  await act(/Apply/)
  await app.click('Fit all', app.dialog())
  await app.sees('3 rows')
  await app.click('New fit')
  await app.formula('k*x')
  // The slopes against the temperatures in the names.
  await app.sees(/0\.1000 ±/, app.estimate('k'))
})

test('a robust loss is under Advanced', async () => {
  const app = await launch()
  const x = Array.from({ length: 20 }, (_, n) => n)
  await app.drop(
    app.write(
      'outlier.csv',
      csv(
        'x,y,dy',
        x,
        x.map((n) => (n === 19 ? 90 : 2 * n)),
        x.map(() => 0.1)
      )
    )
  )
  await app.results().getByRole('table').waitFor()
  await app.formula('a*x')
  await app.click('Advanced')
  await app.select('Robust loss', 'Bisquare')
  await app.sees(/2\.0000? ±/, app.estimate('a'))
})

test('a spectrum takes counting statistics, random starts about its fit, and contours of one pair', async () => {
  const app = await launch()
  const x = Array.from({ length: 60 }, (_, n) => 586 + n / 10)
  const peak = (at: number, centre: number) => Math.exp(-((at - centre) ** 2) / (2 * 0.3 ** 2))
  const counts = x.map((at) => Math.round(50 + 4000 * peak(at, 588) + 2000 * peak(at, 590)))
  await app.drop(app.write('lines.csv', csv('x,N', x, counts)))
  await app.estimate('mu2').waitFor()
  await app.pick('Add an uncertainty', /Counting/)
  // The centre of N counts is known to σ/√N, and N = 4000·0.3·√(2π)/0.1 gives 0.0017. The background adds a little.
  await app.sees(/588\.0000 ± 0\.001[789]/, app.estimate('mu1'))

  await app.tab('Tests')
  await app.fill('Random starts', '5')
  await app.sees(/5 of 5 converged.* 588 /, app.page.getByRole('table', { name: 'Random starts' }))
  await app.fill('Starts of mu1: from', '0')
  await app.fill('Starts of mu1: to', '1')
  await app.sees('Not every start reached the fit')
  await app.fill('Random starts', '')

  await app.tab('Correlations')
  await app.click('Contours')
  await app.sees(/39/, figure(app))
  expect(await app.field('Contours of').inputValue()).toMatch(/A(\d)","sigma\1/)
})

import { existsSync, readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { type App, launch, test } from './app'
import { LINE, poppler } from './data'

const grid = (app: App) => app.page.getByRole('grid', { name: 'Summary' })
const rowAt = (app: App, place: number) => grid(app).locator(`[aria-rowindex="${place + 1}"]`)
const rowPlot = (app: App) => app.page.getByRole('region', { name: /^Row / })

/** Row n is the usual line with the slope n, so its fit is n·x + 1 with SSE = 0.1 and a slope error of √(0.1/3/10). */
async function withLines(rows: number) {
  const app = await launch()
  const lines = Array.from({ length: rows }, (_, n) => [
    `W${n + 1}`,
    ...LINE.y.map((y, i) => (y + (n - 1) * LINE.x[i]).toFixed(1))
  ])
  await app.tab('Batch')
  await app.drop(app.write('plate.csv', [['well', ...LINE.x], ...lines].join('\n')))
  await app.sees(`It holds ${rows.toLocaleString('en-US')} series`)
  await app.select('Model', 'Any formula')
  await app.fill('Formula', 'a*x + b')
  await app.choose(app.path('out'))
  return app
}

test('a dropped table is fitted, sorted, filtered, styled, exported and opened as a fit', async () => {
  const app = await withLines(400)
  await app.click('Fit all rows…')
  await app.sees('W1: a = 1.00 ± 0.06, b = 1.00 ± 0.19', rowPlot(app))

  await grid(app).press('End')
  await app.sees('W400: a = 400.00 ± 0.06', rowPlot(app))
  for (let n = 0; n < 3; n++) await app.page.keyboard.press('ArrowUp')
  await app.sees('W397:', rowPlot(app))
  await app.click('a fitted', grid(app))
  await app.sees(/^W400 400 /, rowAt(app, 1))

  await app.fill('Filter', 'a < many')
  await app.sees('"many" is not a number', app.page.getByRole('main').getByRole('alert'))
  await app.fill('Filter', 'nobody')
  await app.sees('No row passes the filter.', grid(app))
  await app.fill('Filter', 'a < 7.5')
  await app.sees('Name (7)', grid(app))
  await rowAt(app, 3).getByRole('rowheader').click()
  await app.sees('W5: a = 5.00 ± 0.06', rowPlot(app))

  await app.tab('Style')
  await app.select('Plot to style', 'Row W5')
  await app.fill('Title', 'Fifth well')
  await app.sees('Fifth', rowPlot(app))
  await app.click('Undo Plot')
  await expect.poll(() => app.field('Title').inputValue()).toBe('')
  await app.click('Redo Plot')
  await app.sees('Fifth', rowPlot(app))
  expect(poppler('pdftotext', await app.exported('row.pdf', () => app.click('Export PDF')), '-')).toContain(
    'Fifth well'
  )
  const summary = await app.exported('all.csv', () => app.pick('Export', /CSV/))
  expect(readFileSync(summary, 'utf8').trim().split('\n')).toHaveLength(401)

  await app.click('Open as a fit')
  await app.sees('5.00 ± 0.06', app.estimate('a'))

  // Undo acts on what is on show, and leaves the new fit alone.
  await app.tab('Batch')
  await app.page.getByRole('tablist', { name: 'Batch settings' }).getByRole('tab', { name: 'Fit' }).click()
  await app.fill('Formula', 'a*x')
  await app.sees('These are still the results of the last run, on plate.csv.')
  await app.page.keyboard.press('ControlOrMeta+z')
  await expect.poll(() => app.field('Formula').innerText()).toBe('a*x + b')
  expect(await app.page.getByText('The settings have changed').count()).toBe(0)
  await app.menu('view-fit')
  await app.sees('5.00 ± 0.06', app.estimate('a'))
})

test('a cancelled batch is opened again after a restart, and goes on', async () => {
  const first = await withLines(1000)
  await first.fill('Bootstrap refits', '300')
  await first.select('Method', 'Dogleg')
  await first.click('Fit all rows…')
  await expect.poll(() => existsSync(first.path('out/config.json'))).toBe(true)
  expect(readFileSync(first.path('out/config.json'), 'utf8')).toMatch(/"method": ?"dogleg"/)
  await first.click('Cancel')
  await first.button('Go on').waitFor()
  await first.kill()

  const app = await launch({ folder: first.folder })
  await app.tab('Batch')
  await app.choose(app.path('out'))
  await app.click('Open a batch folder…')
  await app.click('Go on')
  await grid(app).waitFor({ timeout: 90_000 })
  await app.sees('W1: a = 1.00 ± 0.06', rowPlot(app))
  await grid(app).press('End')
  await app.sees('W1000: a = 1000.00 ± 0.06', rowPlot(app))
  expect(await app.field('Bootstrap refits').inputValue()).toBe('300')
  expect(await app.field('Method').inputValue()).toBe('dogleg')
  expect(await app.page.getByText('The settings have changed').count()).toBe(0)
})

test('the example reports its coverage, and a map is drawn over the true values', async () => {
  const app = await launch()
  await app.tab('Batch')
  await app.sees('to the plateau A, at the rate constant k')
  await app.click('Try an example')
  await grid(app).waitFor({ timeout: 90_000 })
  await app.sees('A plateau A standard error k rate constant', grid(app))
  expect(await app.page.locator('body').textContent()).not.toMatch(/BYO|gamma|bs_|conv_|_error/)
  await app.field('Short names').check()
  await app.sees('A A_error k k_error', grid(app))
  await app.sees(/Simulated data\. The truth lies in the 95 % interval for A \d/)
  await app.tab('Loss')
  await app.sees('residual', rowPlot(app))
  await app.select('Plot', 'Ranked')
  await app.sees('Rank', app.page.getByRole('img', { name: 'Figure: All rows' }))

  await app.tab('Map')
  await app.field('Random pairs, not a grid').check()
  await app.fill('Rows', '50')
  await app.choose(app.path('map'))
  await app.click('Simulate and fit…')
  await app.sees('Name (50)', grid(app))
  await app.sees('True', app.page.getByRole('img', { name: 'Figure: All rows' }))
})

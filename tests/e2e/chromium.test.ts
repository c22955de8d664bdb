/** The page in a current Chromium, which is nearer to the Electron that is shipped than the stand-in is. */
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { App, ELECTRON, launch } from './app'
import { lineCsv, poppler } from './data'
import { figure, placeOf } from './figure'

const CHROMIUM = spawnSync('which', ['chromium'], { encoding: 'utf8' }).stdout?.trim()
/** Every request to it is answered from out/, and none leaves the browser. */
const ORIGIN = 'https://fitwright.invalid'

/** Its calls are passed on to a real app behind it. */
async function inChromium() {
  const behind = await launch()
  const browser = await chromium.launch({ executablePath: CHROMIUM })
  onTestFinished(() => browser.close())
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } })
  const policy = await behind.page.evaluate(async () =>
    (await fetch(location.href)).headers.get('Content-Security-Policy')!
  )
  await page.route(`${ORIGIN}/**`, (route) =>
    route
      .fulfill({
        path: `out${new URL(route.request().url()).pathname}`,
        headers: { 'Content-Security-Policy': policy }
      })
      .catch(() => route.fulfill({ status: 204 }))
  )
  await page.exposeFunction('forward', (message: unknown) =>
    behind.page.evaluate((call) => window.fitwright.call(call as never), message)
  )
  await page.addInitScript('window.fitwright = { call: (message) => window.forward(message), listen() {} }')
  const app = new App(behind.electron, behind.main, page, behind.folder)
  await page.goto(`${ORIGIN}/renderer/index.html`)
  return app
}

test.skipIf(!ELECTRON || !CHROMIUM)('the main journeys run in Chromium', async () => {
  const app = await inChromium()
  await app.answer('Don’t Save')
  await app.open(app.write('line.csv', lineCsv()))
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  await app.formula('R*I + U0')
  await app.sees('1.00 ± 0.21', app.estimate('U0'))
  await app.sees('Fit', figure(app))
  await app.page.mouse.click(...(await placeOf(app, [3, 7], ['1.0', '5.0'], ['4', '10'])))
  await app.sees('points 4', app.results())

  await app.tab('Data')
  await app.page.getByRole('gridcell', { name: '3.1', exact: true }).click()
  await app.page.keyboard.type('3.3\n')
  await app.sees('3.3', app.page.getByRole('grid'))
  await app.tab('Figure')
  await app.select('Preset', 'Nature, one column')
  expect(poppler('pdfinfo', await app.exported('line.pdf', () => app.click('Export PDF')))).toMatch(
    /Page size: +252\.28/
  )

  await app.tab('Batch')
  await app.click('Try an example')
  await app.page.getByRole('img', { name: /Figure: Row/ }).waitFor({ timeout: 90_000 })
  await app.open(app.write('laser.fitwright', readFileSync('resources/examples/laser.fitwright')))
  await app.page
    .getByRole('img', { name: /Fitted surface|Figure: Laser/ })
    .locator('canvas, svg')
    .first()
    .waitFor()
  expect(app.faults).toEqual([])
})

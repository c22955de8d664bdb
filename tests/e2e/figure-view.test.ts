import { readdirSync, readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { type App, launch, test } from './app'
import { lineCsv, poppler } from './data'
import { drag, figure, labelsOn, placeOf } from './figure'

async function withLine() {
  const app = await launch()
  await app.drop(app.write('line.csv', lineCsv()))
  await app.estimate('a').waitFor()
  await app.tab('Figure')
  await app.sees('Fit', figure(app))
  return app
}

/** The app, and the box of its fitted surface. */
async function withSurface() {
  const app = await launch({ args: ['--example=laser'] })
  const surface = app.page.getByRole('img', { name: /Fitted surface|^Figure:/ })
  await app.estimate('A').waitFor()
  await surface.locator('canvas, svg').first().waitFor()
  return { app, ...(await surface.boundingBox())! }
}

const at = (app: App, x: number, y: number) => placeOf(app, [x, y], ['1.0', '5.0'], ['4', '10'])
const labelled = async (app: App, text: string) => (await labelsOn(app)).find((label) => label.text?.trim() === text)!

test('the screen and the PDF place their text alike', async () => {
  const app = await withLine()
  await app.select('Preset', 'Nature, one column')
  await app.sees('89 ×')
  const pdf = await app.exported('figure.pdf', () => app.click('Export PDF'))
  const words = [
    ...poppler('pdftotext', '-bbox', pdf, '-').matchAll(
      /<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g
    )
  ]
  const sheet = (await figure(app).boundingBox())!
  const scale = sheet.width / ((89 * 72) / 25.4)
  const labels = (await labelsOn(app)).filter(({ text }) => /^(Data|Fit|[\d.]+)$/.test(text ?? ''))
  expect(labels.length).toBeGreaterThan(8)
  for (const { text, x, y } of labels) {
    const distances = words
      .filter((word) => word[5] === text)
      .map(([, left, top, right, bottom]) =>
        Math.hypot((+left + +right) / 2 - (x - sheet.x) / scale, (+top + +bottom) / 2 - (y - sheet.y) / scale)
      )
    // In points. A browser rounds the box of a text to pixels.
    expect(Math.min(...distances), text!).toBeLessThan(0.6)
  }
})

test('a click selects an element, and each setting can return to its default', async () => {
  const app = await withLine()
  await app.page.mouse.move(...(await at(app, 3, 7)))
  await app.sees('Row 3: 3, 7.00 ± 0.20', app.page.getByRole('tooltip'))
  await app.page.mouse.click(...(await at(app, 3, 7)))
  await app.fill('Legend label', 'Run $\\alpha$')
  await app.fill('Colour', '#aa3377')
  await app.sees('Run', figure(app))
  await figure(app).locator('path[fill="#aa3377"]').first().waitFor({ state: 'attached' })
  await app.click('Reset Colour')
  await expect.poll(() => figure(app).locator('path[fill="#aa3377"]').count()).toBe(0)

  const { x, y } = await labelled(app, 'Current')
  await app.page.mouse.click(x, y)
  await app.fill('Label', '$\\frac{1}{$')
  await app.sees(/LaTeX/, app.page.getByRole('complementary').getByRole('status'))
  await app.sees('frac{1}', figure(app))
})

test('zooms, and moves the legend and an annotation', async () => {
  const app = await withLine()
  const before = await labelled(app, 'Data')
  await drag(app, [before.x, before.y], [before.x + 300, before.y + 150])
  await expect.poll(async () => (await labelled(app, 'Data')).x - before.x).toBeCloseTo(300, -1)
  await app.click('Undo Move')
  await expect.poll(async () => (await labelled(app, 'Data')).x).toBeCloseTo(before.x, 0)

  await drag(app, await at(app, 2.4, 8), await at(app, 3.6, 6))
  await app.sees('3.2', figure(app))
  await app.click('Show everything')
  await app.click('Add text')
  await app.fill('Text', 'Sample B')
  await app.sees('Sample B', figure(app))
})

test('exports SVG, PNG and all figures, copies one, and keeps a style for the next start', async () => {
  const app = await withLine()
  await app.fill('Width (mm)', '101.6')
  const exportAs = async (format: string, more = async () => {}) => {
    await app.click('Export as…')
    await app.select('Format', format)
    await more()
    await app.click('Export…')
  }
  expect(
    readFileSync(await app.exported('deep/er/f.svg', () => exportAs('SVG (vector, for editing)')), 'utf8')
  ).toContain('width="101.6mm"')
  const png = await app.exported('f.png', () => exportAs('PNG (pixels)', () => app.fill('Resolution (dpi)', '200')))
  expect(readFileSync(png).readUInt32BE(16)).toBe(800)
  await app.click('Copy')
  await app.sees('Copied the figure')

  await app.click('Saved styles')
  await app.fill('Save this style', 'Thesis')
  await app.pick('Add to Figures', /New figure/)
  await app.click('Create')
  await app.choose(app.path('all'))
  await exportAs('PDF (vector, for print)', async () => {
    await app.field('All figures of the project, into one folder').check()
    await app.field('Write a PNG preview beside it').check()
  })
  await app.sees('Exported 2 figures')
  expect(readdirSync(app.path('all')).sort()).toEqual(['Figure.pdf', 'Figure.png', 'line.pdf', 'line.png'])

  await app.kill()
  const next = await launch({ folder: app.folder, args: ['--example=sodium'] })
  await next.tab('Figure')
  await next.click('Saved styles')
  await next.click('Apply Thesis')
  await next.sees('101.6 ×')
})

test('turns a surface, and exports it as vectors from the same viewpoint', async () => {
  const { app, x, y, width, height } = await withSurface()
  await drag(app, [x + width / 2, y + height / 2], [x + width / 2 - 60, y + height / 2])
  await app.button('Undo Rotate').waitFor()
  const pdf = await app.exported('surface.pdf', () => app.click('Export PDF'))
  expect(poppler('pdfimages', '-list', pdf).trim().split('\n')).toHaveLength(2)
  await app.tab('Figure')
  await app.click('Plot and legend')
  // From 40°, at half a degree for each pixel.
  expect(await app.field('Azimuth (°)').inputValue()).toBe('70')
})

test('a surface keeps turning when the drag leaves it', async () => {
  const { app, x, y, height } = await withSurface()
  await drag(app, [x + 20, y + height / 2], [x - 40, y + height / 2])
  await app.tab('Figure')
  await app.click('Plot and legend')
  expect(await app.field('Azimuth (°)').inputValue()).toBe('70')
})

import { readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { readProject } from '@main/files/project-store'
import { placeOn } from '@shared/figure/layout/scale'
import type { Scene } from '@shared/figure/scene'
import { GROUPED } from '../../scripts/gallery-groups.mjs'
import { firstScene } from '../figure/support'
import { type App, launch, test } from './app'
import { poppler } from './data'
import { drag, figure } from './figure'

/** The app with a project, and that project's scene as the command line lays it out. */
async function opened(project: ReturnType<typeof GROUPED.doses>, style = {}) {
  const app = await launch()
  const path = app.write('groups.fitwright', JSON.stringify({ ...project, fits: [{ ...project.fits[0], style }] }))
  await app.open(path)
  await app.tab('Fit')
  return { app, path, scene: firstScene(await readProject(path)) }
}

async function inWindow(app: App, scene: Scene, area: number, x: number, y: number) {
  const sheet = (await figure(app).boundingBox())!
  const scale = sheet.width / scene.width
  const own = scene.areas[area]
  return [sheet.x + scale * placeOn(own.x, x), sheet.y + scale * placeOn(own.y, y)] as const
}

async function expectSaved(app: App, path: string, part: 'grouping' | 'style', key: string, expected: unknown) {
  await app.menu('save')
  await expect.poll(() => JSON.parse(readFileSync(path, 'utf8')).fits[0][part][key]).toEqual(expected)
}

test('a replicate is named, and excluded in its own column, and a group keeps its look', async () => {
  const project = GROUPED.doses()
  const { columns } = project.tables[0]
  // It stands apart from all other points.
  const odd = columns.find(({ name }: { name: string }) => name === 'Analogue 1 #2')!
  odd.values[2] = 60
  const { app, path, scene } = await opened(project, { axes: { x: { log: true } }, replicates: 'single' })
  await app.sees('Native Analogue 1 Analogue 2', figure(app))
  const at = await inWindow(app, scene, 0, columns[0].values[2], 60)
  await app.page.mouse.move(...at)
  await app.sees('Analogue 1 · Row 3 of Analogue 1 #2', app.page.getByRole('tooltip'))
  await app.page.mouse.click(...at)
  await expectSaved(app, path, 'grouping', 'excluded', { 'Analogue 1 #2': [2] })

  await app.select('Replicates shown as', 'Mean ± SEM')
  await app.sees(/Mean ± SEM, \S+ = 2–3/, figure(app))
  await app.tab('Figure')
  await app.page.mouse.click(...(await inWindow(app, scene, 0, columns[0].values[2], 60)))
  await app.fill('Legend label', 'Methylated')
  await app.fill('Colour', '#aa3377')
  await app.sees('Native Methylated Analogue 2', figure(app))
  await expectSaved(app, path, 'style', 'elements', { 'group Analogue 1': { label: 'Methylated', color: '#aa3377' } })
  const pdf = await app.exported('doses.pdf', () => app.click('Export PDF'))
  expect(poppler('pdftotext', pdf, '-')).toMatch(/Methylated[^]*Mean ± SEM/)
})

test('a plate names the well under the pointer, and a range dragged there is that well’s', async () => {
  const { app, path, scene } = await opened(GROUPED.plate96())
  await app.sees('A B C D E F G H', figure(app))
  const well = scene.areas.findIndex(({ group }) => group === 'C7')
  const from = await inWindow(app, scene, well, 3, 1.2)
  await app.page.mouse.move(...from)
  await app.sees(/^C7/, app.page.getByRole('tooltip'))
  await drag(app, from, await inWindow(app, scene, well, 21, 1.2))
  await expectSaved(app, path, 'grouping', 'ranges', { C7: [expect.closeTo(3, -0.3), expect.closeTo(21, -0.3)] })
  await app.select('Groups shown as', 'Colour scale')
  await app.sees('Residual', figure(app))
})

test('a figure of several fits keeps their log axis, and has one label', async () => {
  const project = GROUPED.doses()
  const [{ request, ...grouped }] = project.fits
  const fits = ['Native #1', 'Native #2'].map((y) => ({
    ...grouped,
    id: `fit of ${y}`,
    name: y,
    grouping: undefined,
    request: { datasets: [{ ...request.datasets[0], data: { type: 'xy', x: 'Concentration', y } }] },
    style: { axes: { x: { log: true } } }
  }))
  const app = await launch()
  await app.open(app.write('two.fitwright', JSON.stringify({ ...project, fits })))
  await app.pick('Add to Figures', /New figure/)
  await app.click('Create')
  await app.sees(/Native \(%\).* 0 10 ?−9.*Native #1 Native #2/, figure(app))
})

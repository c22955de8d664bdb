import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { setTimeout as pause } from 'node:timers/promises'
import { expect } from 'vitest'
import { EXAMPLES } from '@shared/contract/commands'
import { type App, commandLine, launch, test } from './app'
import { lineCsv, poppler } from './data'
import { figure } from './figure'

async function withLine() {
  const app = await launch()
  await app.drop(app.write('line.csv', lineCsv()))
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  return app
}

async function saveAs(app: App, name: string) {
  await app.choose(app.path(name))
  await app.page.keyboard.press('ControlOrMeta+s')
  await expect.poll(app.title).toBe(`${name.replace('.fitwright', '')} – Fitwright`)
  return app.path(name)
}

const picture = async (app: App) => (await figure(app).innerHTML()).replace(/zr\d+[\w-]*|_echarts_instance_="\w+"/g, '')
const close = (app: App) =>
  app.main.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close()).catch(() => {})
const processOf = (app: App, name: string) =>
  app.main.evaluate(
    (electron, wanted) =>
      electron.app
        .getAppMetrics()
        .filter(({ name, serviceName }) => [name, serviceName].includes(wanted))
        .map(({ pid }) => pid),
    `Fitwright ${name}`
  )

test('a saved project reopens to the same numbers and picture, with the window’s size and theme', async () => {
  const app = await withLine()
  await app.click('Result box')
  await app.menu('theme-dark')
  await app.sees('2.00', figure(app))
  const before = { result: await app.result(), picture: await picture(app) }
  const path = await saveAs(app, 'ohm.fitwright')
  await Promise.all([app.electron.waitForEvent('close'), close(app)])

  const next = await launch({ folder: app.folder, args: [path] })
  expect(next.firstSize).toEqual([1280, 720])
  await next.sees('2.00', figure(next))
  await expect.poll(() => picture(next)).toBe(before.picture)
  expect(await next.result()).toEqual(before.result)
  expect(await next.page.locator('html').getAttribute('data-theme')).toBe('dark')
  await next.menu('new-project')
  await next.click('ohm.fitwright')
  await next.estimate('a').waitFor()
})

test('closing with unsaved changes asks, and can save', async () => {
  const app = await withLine()
  await app.answer('Cancel')
  await close(app)
  await expect.poll(app.asked).toEqual(['Save the changes to line?'])
  await app.answer('Save')
  await app.choose(app.path('kept.fitwright'))
  await Promise.all([app.electron.waitForEvent('close'), close(app)])
  expect(JSON.parse(readFileSync(app.path('kept.fitwright'), 'utf8')).fits).toHaveLength(1)
  expect(existsSync(app.path('user-data/recovery.fitwright'))).toBe(false)
})

test('a save from the menu says that it failed', async () => {
  const app = await withLine()
  await app.choose(app.path('line.csv/inside.fitwright'))
  await app.menu('save')
  await app.sees('Cannot write', app.page.getByRole('alert'))
})

test('saves in quick succession all end, and a new project does not take over their file', async () => {
  const app = await withLine()
  await app.choose(app.path('quick.fitwright'))
  await app.answer('Cancel')
  await app.main.evaluate(({ Menu }) => {
    for (const id of ['save', 'save', 'save', 'new-project']) Menu.getApplicationMenu()!.getMenuItemById(id)!.click()
  })
  await app.results().waitFor({ state: 'detached' })
  await expect.poll(app.title).toBe('Fitwright')
  expect(await app.asked()).toEqual([])
  await app.open(app.path('quick.fitwright'))
  await app.sees('2.00 ± 0.06', app.estimate('a'))
})

test('a damaged or newer project is refused and left untouched', async () => {
  const app = await withLine()
  const whole = readFileSync(await saveAs(app, 'good.fitwright'), 'utf8')
  for (const [text, message] of [
    [whole.slice(0, 300), 'damaged or incomplete'],
    [whole.replace('"version":1', '"version":99'), 'a newer Fitwright saved it']
  ]) {
    await app.open(app.write('bad.fitwright', text))
    await app.sees(message)
    expect(readFileSync(app.path('bad.fitwright'), 'utf8')).toBe(text)
  }
  await app.sees('2.00 ± 0.06', app.estimate('a'))
})

test('a fit survives the death of its process, and can be cancelled', async () => {
  const app = await withLine()
  await app.tab('Bootstrap')
  await app.click('Run a bootstrap')
  await app.select('Resample', 'From the uncertainties')
  await app.fill('Refits', '60000')
  await app.page.getByRole('progressbar').waitFor()
  const [pid] = await processOf(app, 'engine')
  process.kill(pid, 'SIGKILL')
  await app.page.locator('[aria-label=Results][aria-busy=false]').waitFor({ timeout: 90_000 })
  expect(await processOf(app, 'engine')).not.toContain(pid)
  expect((await app.result()).bootstrapInfo.count).toBe(60_000)

  await app.fill('Refits', '1000000')
  await app.click('Cancel')
  await app.sees('The fit was cancelled')
  await app.click('Stop bootstrapping')
  await app.tab('Results')
  await app.sees('2.00 ± 0.06', app.estimate('a'))
})

/** Edits, saves and freezes the app. Gives the file as it was before, or nothing if the save had already ended. */
async function freezeInSave(app: App, path: string, formula: string) {
  const [saved, { ino }] = [readFileSync(path, 'utf8'), statSync(path)]
  await app.formula(formula)
  const recovery = app.path('user-data/recovery.fitwright')
  await expect.poll(() => existsSync(recovery) && readFileSync(recovery, 'utf8').includes(formula)).toBe(true)

  const isWriting = () => readdirSync(app.folder).some((name) => name.endsWith('.tmp'))
  await app.page.evaluate(
    () => void setTimeout(() => document.querySelector<HTMLElement>('[aria-label=Save]')!.click(), 50)
  )
  for (const end = Date.now() + 20_000; !isWriting() && statSync(path).ino === ino && Date.now() < end;);
  const group = -app.electron.process().pid!
  process.kill(group, 'SIGSTOP')
  await pause(200)
  if (isWriting()) return saved
  process.kill(group, 'SIGCONT')
  await expect.poll(app.title).toBe('work – Fitwright')
}

test('killing the app in the middle of a save leaves the old file whole, and the work is recovered', async ({
  skip
}) => {
  skip(process.platform === 'win32', 'Windows has no signal that freezes a process.')
  const app = await withLine()
  const path = await saveAs(app, 'work.fitwright')
  await app.drop(
    app.write('large.csv', `x,y\n${Array.from({ length: 200_000 }, (_, n) => `${n},${n + (n % 7)}`).join('\n')}`)
  )
  await app.sees('points 200,000', app.results())
  let saved
  for (let n = 0; n < 8 && !saved; n++) saved = await freezeInSave(app, path, `gain*x + offset${n}`)
  await app.kill()
  expect(readFileSync(path, 'utf8') === saved).toBe(true)

  const next = await launch({ folder: app.folder })
  await next.sees('Your unsaved work is back')
  await next.estimate('gain').waitFor()
  expect(await next.title()).toBe('work • – Fitwright')
})

test('a second start hands its file to the first', async () => {
  const app = await launch()
  const { executablePath, args, env } = await commandLine({
    folder: app.folder,
    args: [app.write('line.csv', lineCsv())]
  })
  expect(spawnSync(executablePath, args, { env, timeout: 30_000, stdio: 'ignore' }).status).toBe(0)
  await app.sees('2.00 ± 0.06', app.estimate('a'))
})

test('results leave as a report, a script and tables', async () => {
  const app = await withLine()
  const text = async (name: string, item: string) =>
    readFileSync(await app.exported(name, () => app.pick('Export results', item)), 'utf8')
  expect(await text('r.tex', 'LaTeX file')).toContain('\\num{2.00 +- 0.06}')
  expect(await text('r.md', 'Markdown file')).toContain('(2.00 ± 0.06) V/A')
  expect(await text('r.csv', 'CSV file')).toMatch(/\na,(2|1\.9{9}|2\.0{9})\d*,0\.063245/)
  expect(await text('r.py', 'Python')).toContain('scipy')
  expect(await text('r.xlsx', 'Excel file')).toMatch(/^PK/)
  const report = await app.exported('r.pdf', () => app.pick('Export results', 'Report'))
  expect(poppler('pdfinfo', report)).toMatch(/Pages: +1\n/)
  expect(poppler('pdftotext', report, '-').replace(/\s/g, '')).toContain('2.00±0.06')
})

test('a kafe2 file opens as a fit, and names what it leaves behind', async () => {
  const app = await launch()
  await app.drop(
    app.write('ohm.yml', 'x_data: [1, 2, 3, 4, 5]\ny_data: [3.1, 4.8, 7, 9.2, 10.9]\ny_errors: 0.2\nminimizer: scipy\n')
  )
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  await app.sees('Not carried over: minimizer')
})

test('every example opens to a converged fit with no warning', async () => {
  const app = await launch()
  await app.sees('on simulated data')
  for (const { title } of Object.values(EXAMPLES)) {
    await app.menu('examples')
    await app.click(new RegExp(`^${title}`), app.dialog())
    await app.dialog().waitFor({ state: 'detached' })
    await app.page.locator('[aria-label=Results][aria-busy=false]').waitFor()
    await app.sees('points', app.results())
    expect(await app.results().locator('.callout').count(), title).toBe(0)
  }
})

/** The points of Electron's security checklist that apply; docs/security.md lists them. */
import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { expect, onTestFinished } from 'vitest'
import { type App, launch, test } from './app'
import { csv, LINE, lineCsv } from './data'
import { figure } from './figure'

type Reply = { failure?: string; message?: string; value?: unknown }
const call = (app: App, channel: string, request?: unknown) =>
  app.page.evaluate((message) => window.fitwright.call(message as never), { channel, request }) as Promise<Reply>

/** A server of the test's own, which counts what reaches it. */
async function listener() {
  const hits: string[] = []
  const server = createServer((request, response) => (hits.push(request.url!), response.end()))
  await new Promise<void>((done) => server.listen(0, '127.0.0.1', done))
  onTestFinished(() => void server.close())
  return { hits, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` }
}

test('the page is sandboxed and isolated, runs only its own scripts, and gets no permission', async () => {
  const app = await launch()
  const preferences = await app.main.evaluate(({ BrowserWindow }) =>
    Reflect.get(BrowserWindow.getAllWindows()[0].webContents, 'getLastWebPreferences').call(
      BrowserWindow.getAllWindows()[0].webContents
    )
  )
  expect(preferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    webSecurity: true,
    allowRunningInsecureContent: false,
    experimentalFeatures: false,
    webviewTag: false
  })
  expect(app.page.url()).toBe('app://fitwright/renderer/index.html')
  expect(await app.page.evaluate('[typeof require, typeof process, Object.keys(fitwright).sort()]')).toEqual([
    'undefined',
    'undefined',
    ['call', 'listen', 'pathsOfDropped']
  ])
  expect(await app.page.evaluate(() => Notification.requestPermission())).toBe('denied')
  const refused = await app.page.evaluate(`new Promise((done) => {
    const seen = []
    addEventListener('securitypolicyviolation', ({ blockedURI }) => seen.push(blockedURI) === 2 && done(seen.sort()))
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }))
    setTimeout('window.ran = true')
  })`)
  expect([refused, await app.page.evaluate('window.ran')]).toEqual([['eval', 'inline'], undefined])
  const statusOf = (path: string) => app.page.evaluate(async (url) => (await fetch(url)).status, path)
  expect([
    await statusOf('/assets/icon.png'),
    await statusOf('/main/index.js'),
    await statusOf('/assets/..%2fmain%2findex.js')
  ]).toEqual([200, 404, 404])
  app.faults.length = 0
})

test('the page cannot navigate, open a window or reach the network', async () => {
  const [app, { hits, url }] = [await launch(), await listener()]
  expect(
    await app.page.evaluate(
      (target) =>
        fetch(target).then(
          () => 'reached',
          () => 'refused'
        ),
      url
    )
  ).toBe('refused')
  expect(await app.page.evaluate((target) => window.open(target), url)).toBeNull()
  // The session blocks it too, whatever a page's policy says.
  expect(
    await app.main.evaluate(
      ({ net }, target) =>
        net.fetch(target).then(
          () => 'reached',
          () => 'refused'
        ),
      url
    )
  ).toBe('refused')
  const wasPrevented = app.main.evaluate(
    ({ BrowserWindow }) =>
      new Promise((done) =>
        BrowserWindow.getAllWindows()[0].webContents.once('will-navigate', (event) => done(event.defaultPrevented))
      )
  )
  await app.title()
  await app.page.evaluate((target) => void (location.href = target), url)
  expect(await wasPrevented).toBe(true)
  expect(hits).toEqual([])
  app.faults.length = 0
})

test('calls are checked, and reach only files that the user chose', async () => {
  const app = await launch()
  const [secret, target] = [app.write('secret.csv', lineCsv()), app.path('planted.txt')]
  const refusal = { failure: 'input', message: expect.stringContaining('only files that you chose') }
  expect(await call(app, 'table:import', { path: secret, options: {} })).toMatchObject(refusal)
  expect(await call(app, 'text:write', { path: target, text: 'x' })).toMatchObject(refusal)
  expect(await call(app, 'batch:inspect', { table: secret })).toMatchObject(refusal)
  expect(await call(app, 'batch:open', { folder: app.folder })).toMatchObject(refusal)
  expect(
    await app.page.evaluate((path) => window.fitwright.pathsOfDropped([{ path }]).catch(() => []), secret)
  ).toEqual([])
  expect(await call(app, 'constructor')).toMatchObject({ failure: 'input' })
  expect(await call(app, 'table:paste', { text: 5 })).toMatchObject({
    failure: 'input',
    message: expect.stringContaining('must be of type string')
  })

  await app.drop(secret)
  await app.estimate('a').waitFor()
  expect(await call(app, 'table:import', { path: secret, options: {} })).toHaveProperty('value')
  expect(await call(app, 'batch:inspect', { table: secret, sigmas: app.path('other.csv') })).toMatchObject(refusal)
  expect(await call(app, 'text:write', { path: secret, text: 'x' })).toMatchObject(refusal)
  expect([readFileSync(secret, 'utf8'), existsSync(target)]).toEqual([lineCsv(), false])

  // Another window with the same bridge is not the app's own page.
  const answer = await app.main.evaluate(async ({ BrowserWindow, app: own }) => {
    const other = new BrowserWindow({
      show: false,
      webPreferences: { preload: `${own.getAppPath()}/out/preload/index.js` }
    })
    await other.loadURL('app://fitwright/assets/manual/tutorial.html')
    return other.webContents.executeJavaScript(
      "fitwright.call({ channel: 'app:start' }).then(() => 'answered', String)"
    )
  })
  expect(answer).toContain('Only the app’s own page may call')
})

test('hostile text stays text, and someone else’s project reads no other file unasked', async () => {
  const app = await launch()
  const markup = '<img src=x onerror=alert(1)>'
  await app.drop(app.write('<b>bold.csv', csv(`__proto__,${markup}`, LINE.x, LINE.y)))
  await app.estimate('a').waitFor()
  await app.sees(markup, figure(app))
  await app.sees('<b>bold', app.page.getByRole('navigation'))
  await app.formula('"<i>k</i>"*x + constructor')
  await app.sees('2.00 ± 0.06', app.estimate('<i>k</i>'))
  await app.sees('1.00 ±', app.estimate('constructor'))
  await app.tab('Data')
  await app.sees(`__proto__ ${markup}`, app.page.getByRole('grid'))
  expect(await app.page.locator('img[src=x], i, b b').count()).toBe(0)

  await app.choose(app.path('shared.fitwright'))
  await app.click('Save')
  await expect.poll(app.title).toBe('shared – Fitwright')
  const project = JSON.parse(readFileSync(app.path('shared.fitwright'), 'utf8'))
  project.tables[0].source.path = app.write('private.csv', 'x,y\n1,777\n2,778\n')
  await app.open(app.write('theirs.fitwright', JSON.stringify(project)))
  await expect.poll(app.title).toBe('theirs – Fitwright')
  await app.tab('Data')
  await app.choose()
  await app.click('Reload from the file')
  expect(await call(app, 'table:import', { path: app.path('private.csv'), options: {} })).toMatchObject({
    failure: 'input'
  })
  expect(await app.page.getByRole('grid').innerText()).not.toContain('777')
})

test('the Help menu opens the manual, offline and with its pictures', async () => {
  const app = await launch()
  const [manual] = await Promise.all([app.electron.waitForEvent('window'), app.menu('manual')])
  await manual.waitForLoadState()
  const inManual = <T>(read: (contents: Electron.WebContents) => T) =>
    app.main
      .evaluateHandle(({ webContents }) =>
        webContents.getAllWebContents().find((each) => each.getURL().includes('manual'))!
      )
      .then((contents) => contents.evaluate(read))
  await expect.poll(() => inManual((contents) => contents.getTitle())).toBe('Tutorial – Fitwright manual')
  const page = await app.page.evaluate(async () => (await fetch('/assets/manual/tutorial.html')).text())
  const targets = [...page.matchAll(/(?:href|src)="([^"#]+)/g)].map(([, target]) => target)
  expect(targets).toEqual(expect.arrayContaining(['batch.html', 'manual.css', 'screenshots/fit.png']))
  for (const target of targets)
    expect(await app.page.evaluate(async (url) => (await fetch(`/assets/manual/${url}`)).status, target), target).toBe(
      200
    )
})

/** Takes the pictures of the window for the README and the manual. It needs a display, such as that of xvfb-run. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { _electron } from 'playwright-core'
import { ROOT } from './build-settings.mjs'
import { electronRuntime, sandboxFlags } from './electron-runtime.mjs'

const data = mkdtempSync(join(tmpdir(), 'fitwright-'))
const app = await _electron.launch({
  executablePath: electronRuntime().path,
  args: [...sandboxFlags(), ROOT, '--example=capacitor'],
  env: { ...process.env, FITWRIGHT_USER_DATA: data }
})
const page = await app.firstWindow()
await page.setViewportSize({ width: 1280, height: 760 })

const SHEET = `Spring,,,,,
,,,m (g),s (mm),u(s) (mm)
n,t (s),,10,2.1,0.1
5,7.4,,20,3.9,0.1
10,15.1,,30,6.1,0.1
15,22.4,,40,7.9,0.1
20,30.1,,50,10.1,0.2
,,,60,12.2,0.2

g (m/s²),9.81
`

const figureNamed = (name) => page.getByRole('img', { name }).locator('text').first()

async function drop(name, text) {
  const files = [join(data, name)]
  writeFileSync(files[0], text)
  const session = await page.context().newCDPSession(page)
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 500,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 }
    })
}

async function take(name, subject) {
  await subject.waitFor({ timeout: 90_000 })
  await page.mouse.move(640, 20)
  await page.waitForTimeout(1000)
  await page.screenshot({ path: join(ROOT, `docs/screenshots/${name}.png`) })
}

await take('fit', figureNamed(/^Figure/))
await page.getByRole('tab', { name: 'Figure' }).click()
await take('figure', figureNamed(/^Figure/))
await page.getByRole('tab', { name: 'Batch' }).click()
await page.getByRole('button', { name: 'Try an example' }).click()
await take('batch', figureNamed(/^Figure: Row/))
await page.getByRole('tablist', { name: 'Views' }).getByRole('tab', { name: 'Fit' }).click()
await drop('spring.csv', SHEET)
await page.getByRole('button', { name: 'Show the sheet' }).click()
await take('blocks', page.getByRole('group', { name: 'The file as it is' }))
process.kill(-app.process().pid, 'SIGKILL')
rmSync(data, { recursive: true, force: true, maxRetries: 5 })

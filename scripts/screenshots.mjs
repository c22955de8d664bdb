/** Takes the pictures of the window for the README and the tutorial. It needs a display, such as that of xvfb-run. */
import { mkdtempSync, rmSync } from 'node:fs'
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

async function take(name, figure) {
  await page.getByRole('img', { name: figure }).locator('text').first().waitFor({ timeout: 90_000 })
  await page.mouse.move(640, 20)
  await page.waitForTimeout(1000)
  await page.screenshot({ path: join(ROOT, `docs/screenshots/${name}.png`) })
}

await take('fit', /^Figure/)
await page.getByRole('tab', { name: 'Figure' }).click()
await take('figure', /^Figure/)
await page.getByRole('tab', { name: 'Batch' }).click()
await page.getByRole('button', { name: 'Try a simulated pool' }).click()
await take('batch', /^Figure: Row/)
process.kill(-app.process().pid, 'SIGKILL')
rmSync(data, { recursive: true, force: true, maxRetries: 5 })

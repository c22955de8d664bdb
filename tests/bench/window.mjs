/** Times the real app: its launch, and an edit of the formula up to the painted figure. Needs a display. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { _electron } from 'playwright-core'
import { ROOT } from '../../scripts/build-settings.mjs'
import { electronRuntime, sandboxFlags } from '../../scripts/electron-runtime.mjs'
import { PEAK } from './data.mjs'

const [what, csv] = process.argv.slice(2)
const { path: executablePath } = electronRuntime()
const data = mkdtempSync(join(tmpdir(), 'fitwright-'))
const start = Date.now()
const app = await _electron.launch({
  executablePath,
  args: [...sandboxFlags(), ROOT, ...(csv ? [csv] : [])],
  env: { ...process.env, FITWRIGHT_USER_DATA: data }
})
const page = await app.firstWindow()

async function launchTime() {
  await page.getByRole('button', { name: 'Open a file…' }).waitFor()
  // The page's own clock leaves out how long Playwright takes to notice.
  const painted = await page.evaluate(
    `new Promise((done) => new PerformanceObserver((list) => done(performance.timeOrigin + list.getEntries().at(-1).startTime)).observe({ type: 'largest-contentful-paint', buffered: true }))`
  )
  return painted - start
}

/** From the event that makes the edit to the frame after the figure changed. */
async function editTime(edit, event) {
  await page.evaluate(`window.timed = new Promise((done) => addEventListener('${event}', ({ timeStamp }) => {
    const observer = new MutationObserver(() => {
      observer.disconnect()
      requestAnimationFrame(() => setTimeout(() => done(performance.now() - timeStamp)))
    })
    observer.observe(document.querySelector('.drawing'), { subtree: true, attributes: true, childList: true })
  }, { once: true, capture: true })), 0`)
  await edit()
  const time = await page.evaluate('window.timed')
  await page.waitForTimeout(200)
  return time
}

async function medianEdit() {
  await page.getByRole('table', { name: 'Parameters' }).waitFor()
  await page.getByRole('textbox', { name: 'Formula', exact: true }).fill(`${PEAK.formula} + 0`)
  await page.waitForTimeout(1500)
  const times = []
  for (let n = 0; n < 21; n++)
    times.push(
      await editTime(
        () => page.keyboard.press(n ? String(1 + (n % 9)) : '.').then(() => n || page.keyboard.press('1')),
        'keydown'
      )
    )
  return times.sort((a, b) => a - b)[10]
}

console.log(JSON.stringify({ seconds: (await (what === 'launch' ? launchTime() : medianEdit())) / 1000 }))
process.kill(-app.process().pid, 'SIGKILL')
rmSync(data, { recursive: true, force: true, maxRetries: 5 })

/** At each stated limit, a file opens in the window, comes back after a crash, and is saved. */
import { existsSync, statSync } from 'node:fs'
import { expect } from 'vitest'
import { grouped } from '@shared/words'
import { type App, launch, test } from '../e2e/app'
import { AT_LIMITS, writeTable } from './files'

const PATIENCE = { timeout: 300_000, interval: 500 }
/** In kB. Electron reserves far more address space than it uses, so the peak is checked and not capped. */
const MOST_MEMORY = 4.5 * 2 ** 20

async function expectModestMemory(app: App): Promise<void> {
  const peaks = await app.main.evaluate(({ app }) => app.getAppMetrics().map(({ memory }) => memory.peakWorkingSetSize))
  expect(Math.max(...peaks)).toBeLessThan(MOST_MEMORY)
}

test.for(Object.entries(AT_LIMITS))('%s', { timeout: 900_000 }, async ([, size]) => {
  const app = await launch({ patience: PATIENCE.timeout })
  await app.drop(writeTable(app.path('large.csv'), size))
  await app.estimate('a').waitFor()
  await expect.poll(() => existsSync(app.path('user-data/recovery.fitwright')), PATIENCE).toBe(true)
  await expectModestMemory(app)
  await app.kill()

  const next = await launch({ folder: app.folder, patience: PATIENCE.timeout })
  await next.sees('Your unsaved work is back')
  await next.tab('Data')
  await next.sees(`${grouped(size.rows)} rows, ${grouped(size.columns)} columns`, next.page.locator('.status'))
  await next.choose(next.path('large.fitwright'))
  await next.page.keyboard.press('ControlOrMeta+s')
  await expect.poll(next.title, PATIENCE).toBe('large – Fitwright')
  expect(statSync(next.path('large.fitwright')).size).toBeGreaterThan(8 * size.rows * size.columns)
  await expectModestMemory(next)
})

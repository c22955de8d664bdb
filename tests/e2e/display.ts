import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { onTestFinished } from 'vitest'
import { hasDisplay, VIRTUAL_SCREEN } from '../../scripts/electron-runtime.mjs'

/**
 * Where there is no desktop, starts a virtual display that lasts as long as the test. Windows on one
 * display share its pointer and clipboard, so one that opens would break off a drag in another.
 */
export async function ownDisplay() {
  if (hasDisplay()) return process.env.DISPLAY
  const server = spawn('Xvfb', ['-displayfd', '1', ...VIRTUAL_SCREEN], { stdio: ['ignore', 'pipe', 'ignore'] })
  onTestFinished(() => void server.kill())
  const ended = once(server, 'exit').then(([status]) => Promise.reject(new Error(`Xvfb ended with status ${status}.`)))
  const [number] = await Promise.race([once(server.stdout, 'data'), ended])
  return `:${Number.parseInt(String(number))}`
}

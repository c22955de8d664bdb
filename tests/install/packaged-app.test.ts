/** The app as users get it. FITWRIGHT_RELEASE names a folder of built releases; without it a trial is built. */
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { flipFuses, FuseV1Options, FuseVersion, getCurrentFuseWire } from '@electron/fuses'
import { afterAll, beforeAll, expect } from 'vitest'
import { ELECTRON, launch, test } from '../e2e/app'
import { lineCsv, poppler } from '../e2e/data'

const outside = mkdtempSync(join(tmpdir(), 'fitwright-app-'))
const pack = (...flags: string[]) =>
  spawnSync(process.execPath, ['scripts/package.mjs', ...flags], { encoding: 'utf8' })
let executable = ''
let fuses: Awaited<ReturnType<typeof getCurrentFuseWire>>

function unpack(dist: string) {
  if (process.platform === 'linux') {
    execFileSync('tar', [
      'xzf',
      join(
        dist,
        readdirSync(dist).find((name) => name.endsWith('.tar.gz'))!
      ),
      '-C',
      outside,
      '--strip-components=1'
    ])
    return join(outside, 'fitwright-desktop')
  }
  const isMac = process.platform === 'darwin'
  cpSync(join(dist, !isMac ? 'win-unpacked' : process.arch === 'arm64' ? 'mac-arm64' : 'mac'), outside, {
    recursive: true,
    verbatimSymlinks: true
  })
  return join(outside, isMac ? 'Fitwright.app/Contents/MacOS/Fitwright' : 'Fitwright.exe')
}

beforeAll(async () => {
  if (!ELECTRON) return
  if (!process.env.FITWRIGHT_RELEASE) {
    const { status, stdout, stderr } = pack('--trial')
    expect(status, stdout + stderr).toBe(0)
  }
  executable = unpack(resolve(process.env.FITWRIGHT_RELEASE ?? 'dist/trial'))
  fuses = await getCurrentFuseWire(executable)
  // Playwright drives the main process through the inspector, so this copy gets that one fuse back.
  await flipFuses(executable, {
    version: FuseVersion.V1,
    resetAdHocDarwinSignature: process.platform === 'darwin',
    [FuseV1Options.EnableNodeCliInspectArguments]: true
  })
}, 400_000)
afterAll(() => rmSync(outside, { recursive: true, force: true, maxRetries: 5 }))

test('its fuses are set, and it carries the licences', () => {
  const {
    RunAsNode,
    EnableNodeOptionsEnvironmentVariable,
    EnableNodeCliInspectArguments,
    OnlyLoadAppFromAsar,
    EnableEmbeddedAsarIntegrityValidation
  } = FuseV1Options
  const states = [
    RunAsNode,
    EnableNodeOptionsEnvironmentVariable,
    EnableNodeCliInspectArguments,
    OnlyLoadAppFromAsar,
    EnableEmbeddedAsarIntegrityValidation
  ]
  expect(String.fromCharCode(...states.map((fuse) => fuses[fuse]))).toBe('00011')
  const resources = ['resources', 'Fitwright.app/Contents/Resources']
    .map((folder) => join(outside, folder))
    .find(existsSync)!
  const licences = readFileSync(join(resources, 'THIRD-PARTY-LICENSES.txt'), 'utf8')
  for (const name of ['echarts ', 'pdfkit ', 'vue', 'stix-two-text', 'SIL OPEN FONT LICENSE'])
    expect(licences).toContain(name)
})

test('it opens a file, fits it, exports a PDF and a PNG, and runs a batch', async () => {
  const app = await launch({ executable })
  expect(await app.main.evaluate((electron) => electron.app.getAppPath())).toMatch(/app\.asar$/)
  await app.open(app.write('line.csv', lineCsv()))
  await app.sees('2.00 ± 0.06', app.estimate('a'))
  const pdf = await app.exported('line.pdf', () => app.click('Export PDF'))
  expect(poppler('pdftotext', pdf, '-')).toContain('Voltage')
  await app.menu('copy-figure')
  await app.sees('Copied the figure')
  await app.tab('Batch')
  await app.click('Try an example')
  await app.page.getByText('The truth lies in the 95 % interval').waitFor({ timeout: 90_000 })
  expect(readFileSync(app.path('user-data/example-batch/summary.csv'), 'utf8').split('\n').length).toBeGreaterThan(1900)
})

test('a release refuses any runtime but the official one', async () => {
  const { beforePack } = (await import('../../electron-builder.config.cjs')).default
  expect(() => beforePack({ packager: { config: { electronDist: outside, electronVersion: '25.1.1' } } })).toThrow(
    'official Electron'
  )
  if (ELECTRON.includes('stand-in'))
    expect(pack()).toMatchObject({ status: 1, stderr: expect.stringContaining('the stand-in is refused') })
})

/**
 * `npm test`: builds, gets an Electron and what it needs, and runs every test. With --install or
 * --limits, it runs those of the packages or at the size limits in their place. Other arguments go to vitest.
 */
import { spawnSync } from 'node:child_process'
import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './build-settings.mjs'
import { electronRuntime, hasDisplay, lacksLibraries } from './electron-runtime.mjs'
import { ELECTRON_LIBRARIES, hasCommand, install } from './system-packages.mjs'

function usableElectron() {
  try {
    const { path } = electronRuntime()
    const missing = [
      ...(hasCommand('pdftotext') ? [] : ['poppler-utils']),
      ...(lacksLibraries(path) ? ELECTRON_LIBRARIES : []),
      // xauth is for xvfb-run, under which the benchmarks and screenshots open the window.
      ...(hasDisplay() || hasCommand('Xvfb') ? [] : ['xvfb', 'xauth'])
    ]
    if (missing.length === 0 || install(missing, 'the tests in Electron')) return path
  } catch (error) {
    console.error(error.message)
  }
  console.error('The tests in Electron are skipped.')
  return ''
}

if (spawnSync(process.execPath, [join(ROOT, 'scripts/build.mjs')], { stdio: 'inherit' }).status !== 0) process.exit(1)
const electron = usableElectron()
const report = join(ROOT, 'out/test-report.json')
rmSync(report, { force: true })
const suite = process.argv.find((part) => part === '--install' || part === '--limits')
const vitest = [
  join(ROOT, 'node_modules/vitest/vitest.mjs'),
  'run',
  '--reporter=default',
  '--reporter=json',
  `--outputFile.json=${report}`,
  ...process.argv.slice(2).filter((part) => part !== suite)
]
const { status } = spawnSync(process.execPath, vitest, {
  cwd: ROOT,
  stdio: 'inherit',
  env: {
    ...process.env,
    FITWRIGHT_ELECTRON: electron,
    FITWRIGHT_SUITE: suite?.slice(2) ?? ''
  }
})
const {
  numPassedTests: passed,
  numFailedTests: failed,
  numPendingTests: skipped
} = JSON.parse(readFileSync(report, 'utf8'))
console.log(`${passed} passed, ${failed} failed${skipped ? `, ${skipped} skipped` : ''}`)
const isSkipRefused = skipped > 0 && process.env.FITWRIGHT_NO_SKIPS
if (isSkipRefused) console.error('CI accepts no skipped test.')
process.exit(isSkipRefused ? 1 : (status ?? 1))

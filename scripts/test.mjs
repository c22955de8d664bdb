/**
 * `npm test`: builds, gets an Electron and a display for it, and runs every test. With --install,
 * it runs those of the packages in their place. Other arguments go to vitest.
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
      ...(hasDisplay() || hasCommand('xvfb-run') ? [] : ['xvfb', 'xauth'])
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
const vitest = [
  process.execPath,
  join(ROOT, 'node_modules/vitest/vitest.mjs'),
  'run',
  '--reporter=default',
  '--reporter=json',
  `--outputFile.json=${report}`,
  ...process.argv.slice(2).filter((part) => part !== '--install')
]
const [command, ...parts] =
  electron && !hasDisplay() ? ['xvfb-run', '-a', '-s', '-screen 0 1600x1000x24', ...vitest] : vitest
const { status } = spawnSync(command, parts, {
  cwd: ROOT,
  stdio: 'inherit',
  env: {
    ...process.env,
    FITWRIGHT_ELECTRON: electron,
    ...(process.argv.includes('--install') && { FITWRIGHT_INSTALL_TESTS: '1' })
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

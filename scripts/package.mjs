/**
 * `npm run package`: the installers for this system, in dist/. With --trial, a tar.gz on whichever Electron is at
 * hand, in dist/trial, for tests only.
 */
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { ROOT } from './build-settings.mjs'
import { electronRuntime, STAND_IN_VERSION } from './electron-runtime.mjs'

function run(script, parts = [], env = {}) {
  const { status } = spawnSync(process.execPath, [join(ROOT, script), ...parts], {
    cwd: ROOT,
    stdio: 'inherit',
    env: { ...process.env, ...env }
  })
  if (status !== 0) process.exit(status ?? 1)
}

/** The stand-in without its loader, since the app itself goes there. */
function bareStandIn(executable) {
  const folder = join(dirname(executable), '../bare')
  rmSync(folder, { recursive: true, force: true })
  cpSync(dirname(executable), folder, {
    recursive: true,
    filter: (path) => path !== join(dirname(executable), 'resources')
  })
  mkdirSync(join(folder, 'resources'))
  return [`-c.electronDist=${folder}`, `-c.electronVersion=${STAND_IN_VERSION}`]
}

const isTrial = process.argv.includes('--trial')
const { path, isStandIn } = electronRuntime()
if (isStandIn && !isTrial) {
  console.error('A release needs the official Electron, and the stand-in is refused. For a test build, add: -- --trial')
  process.exit(1)
}
run('scripts/build.mjs')
// electron-builder would download its own 7-Zip.
const sevenZip = ['7zz', '7z']
  .map((name) => spawnSync('which', [name], { encoding: 'utf8' }).stdout?.trim())
  .find(Boolean)
run(
  'node_modules/electron-builder/cli.js',
  [
    '--config',
    'electron-builder.config.cjs',
    '--publish',
    'never',
    ...(isTrial ? ['--linux', 'tar.gz', '-c.compression=store'] : []),
    ...(isStandIn ? bareStandIn(path) : [])
  ],
  isTrial ? { FITWRIGHT_TRIAL: '1', ...(sevenZip && { ELECTRON_BUILDER_7ZIP_PATH: sevenZip }) } : {}
)

/** `npm start`: opens the app with an example fitted, or with the files named. With no display, fits on the command line. */
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { ROOT } from './build-settings.mjs'
import { electronRuntime, hasDisplay, lacksLibraries, sandboxFlags } from './electron-runtime.mjs'
import { ELECTRON_LIBRARIES, install } from './system-packages.mjs'

function run(command, ...parts) {
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env
  const { status } = spawnSync(command, parts, { stdio: 'inherit', env, cwd: process.env.INIT_CWD })
  if (status !== 0) process.exit(status ?? 1)
}

function fitOnCommandLine(reason) {
  console.log(`${reason}, so the example is fitted on the command line.\n`)
  run(process.execPath, join(ROOT, 'scripts/build.mjs'), '--cli')
  const pdf = join(ROOT, 'out/example.pdf')
  run(
    process.execPath,
    join(ROOT, 'out/cli/fitwright.js'),
    'run',
    join(ROOT, 'resources/examples/capacitor.fitwright'),
    '--out',
    pdf
  )
  console.log(`The figure is in ${pdf}`)
}

const runtime = hasDisplay() && electronRuntime().path
if (!runtime) fitOnCommandLine('There is no display')
else if (lacksLibraries(runtime) && !install(ELECTRON_LIBRARIES, 'the libraries that Electron needs'))
  fitOnCommandLine('The window cannot open')
else {
  run(process.execPath, join(ROOT, 'scripts/build.mjs'))
  const given = process.argv.slice(2)
  run(
    runtime,
    ...sandboxFlags(),
    ROOT,
    ...(given.some((part) => !part.startsWith('-')) ? given : ['--example=capacitor', ...given])
  )
}

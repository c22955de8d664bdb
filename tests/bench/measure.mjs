/** Runs a command on one core or on all, and measures its time and its peak memory. */
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'

// With extra certificates, Node.js reads them all at every start.
const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, NODE_EXTRA_CA_CERTS, ...env } = process.env
export const canPin = spawnSync('taskset', ['-c', '0', 'true']).status === 0
const MEMORY = process.platform === 'linux' && existsSync('/usr/bin/time') ? ['/usr/bin/time', '-f', '%M'] : []

/** The seconds are those that the command prints, or else those of the whole process. */
export function measure(command, isPinned) {
  const [program, ...parts] = [...MEMORY, ...(isPinned ? ['taskset', '-c', '0'] : []), ...command]
  const start = performance.now()
  const { status, stdout, stderr } = spawnSync(program, parts, { env, encoding: 'utf8', maxBuffer: 2 ** 26 })
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`)
  const megabytes = MEMORY.length > 0 ? Number(stderr.trim().split('\n').at(-1)) / 1024 : NaN
  return { seconds: (performance.now() - start) / 1000, megabytes, ...(stdout.startsWith('{') && JSON.parse(stdout)) }
}

/** The fastest run of each. They take turns, so that a slow spell of the machine falls on all alike. */
export function fastestOf(runners, rounds) {
  const runs = Array.from({ length: rounds }, () => runners.map((run) => run()))
  return runners.map((_, n) => runs.map((round) => round[n]).sort((a, b) => a.seconds - b.seconds)[0])
}

/** The Python with the newest version of a package; undefined where none has it. */
export function pythonWith(name) {
  const found = ['python3', '/usr/bin/python3'].flatMap((command) => {
    const { status, stdout } = spawnSync(
      command,
      ['-c', `import sys, ${name}; print(${name}.__version__, sys.executable)`],
      { env, encoding: 'utf8' }
    )
    const [version, ...path] = stdout?.trim().split(' ') ?? []
    return status === 0 ? { version, path: path.join(' ') } : []
  })
  return found.sort((a, b) => b.version.localeCompare(a.version, 'en', { numeric: true }))[0]
}

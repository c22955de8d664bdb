// Fits NIST's nonlinear reference problems with their start values removed, through the built command.
// Usage: node scripts/nist-without-starts.mjs FOLDER, where FOLDER holds the cases as NAME-start1.json.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const COMMAND = fileURLToPath(new URL('../out/cli/fitwright.js', import.meta.url))
const SUFFIX = '-start1.json'
const LEAST_PASSED = 24

function refuse(message) {
  console.error(message)
  process.exit(2)
}

/** Why a case misses its certified sum of squares, if it does. Equivalent solutions may swap their parameters. */
function faultOf({ request, expect }, file) {
  const parameters = Object.entries(request.parameters ?? {}).map(([name, setting]) => [
    name,
    setting.fixed ? setting : { ...setting, start: undefined }
  ])
  writeFileSync(file, JSON.stringify({ ...request, parameters: Object.fromEntries(parameters) }))
  const run = spawnSync(process.execPath, [COMMAND, 'run', file, '--json'], { encoding: 'utf8', timeout: 60_000 })
  if (run.status !== 0) return run.error?.message ?? `exit ${run.status}: ${run.stderr.trim()}`
  const { sse } = JSON.parse(run.stdout).statistics
  const { value, tol } = expect.find(({ path }) => path === 'statistics.sse')
  return sse !== null && Math.abs(sse - value) <= tol ? undefined : `SSE is ${sse}, certified ${value}`
}

const [folder] = process.argv.slice(2)
if (!folder || !existsSync(folder)) refuse('Usage: node scripts/nist-without-starts.mjs FOLDER')
if (!existsSync(COMMAND)) refuse('The command is not built. Run "npm run build" first.')
const names = readdirSync(folder).filter((name) => name.endsWith(SUFFIX))
if (names.length === 0) refuse(`${folder} holds no case named NAME${SUFFIX}.`)

const scratch = mkdtempSync(join(tmpdir(), 'fitwright-nist-'))
let passed = 0
try {
  for (const name of names) {
    const fault = faultOf(JSON.parse(readFileSync(join(folder, name), 'utf8')), join(scratch, 'request.json'))
    if (fault) console.log(`FAIL ${name.slice(0, -SUFFIX.length)}: ${fault}`)
    else passed++
  }
} finally {
  rmSync(scratch, { recursive: true })
}
console.log(`${passed} passed, ${names.length - passed} failed`)
process.exitCode = passed < LEAST_PASSED ? 1 : 0

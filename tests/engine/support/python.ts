import { execFile, spawnSync } from 'node:child_process'
import { expect } from 'vitest'
import type { FitRequest } from '@shared/contract/request'
import { runFit } from '@main/engine/fit'
import { pythonScript } from '@main/engine/script/python-script'
import { expectNear, expectRelative } from './requests'

/** The first Python that has SciPy. */
export const PYTHON = ['python3', '/usr/bin/python3'].find(
  (command) => spawnSync(command, ['-c', 'import scipy']).status === 0
)
export const NO_PYTHON = 'Neither python3 nor /usr/bin/python3 has SciPy.'

export function runPython(args: string[], input: string): Promise<string> {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', MPLBACKEND: 'Agg' }
  return new Promise((resolve, reject) => {
    const child = execFile(PYTHON!, args, { env }, (error, stdout) => (error ? reject(error) : resolve(stdout)))
    child.stdin!.end(input)
  })
}

/** Stands in for matplotlib, which need not be installed, and prints what the script asks of it. */
export const FAKE_PLOTS = `import sys, atexit, json, unittest.mock
fake = sys.modules["matplotlib"] = unittest.mock.MagicMock()
sys.modules["matplotlib.pyplot"] = fake.pyplot
atexit.register(lambda: print(json.dumps(fake.pyplot.figure().add_subplot().set.call_args.kwargs)))
`

/** Runs the script of a fit, and compares its values and errors with the engine's. */
export async function expectScriptRepeats(request: FitRequest): Promise<void> {
  const { result, fit } = runFit(request)
  // Starting off the answer shows that the script minimises the same cost, and does not just echo its start.
  const p = fit!.p.map((value, j) => value + 0.3 * fit!.covariance.factor[0][j])
  const script = pythonScript(request, { ...fit!, p })
  const lines = (await runPython(['-'], `${FAKE_PLOTS}sys.stderr = sys.stdout\n${script}`)).trimEnd().split('\n')
  const derived = Object.entries(result.derived).map(([name, estimate]) => [`derived: ${name}`, estimate] as const)
  const expected = [...Object.entries(result.parameters), ...derived]
  // The last line holds the labels, and there is no warning.
  expect(lines).toHaveLength(expected.length + 1)
  expected.forEach(([name, { value, error }], j) => {
    const [printedName, printed, printedError] = lines[j].split(/ = | \+\/- /)
    expect(printedName).toBe(name)
    expectNear(Number(printed), value!, 2e-3 * error!, name)
    expectRelative(Number(printedError), error!, 2e-3, `the error of ${name}`)
  })
}

import { execFile, spawnSync } from 'node:child_process'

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

import { execFile } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { afterAll } from 'vitest'

const COMMAND = resolve('out/cli/fitwright.js')

/** A folder of files, and the built command at work in it. */
export function workplace(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), 'fitwright-'))
  afterAll(() => rmSync(folder, { recursive: true }))
  const path = (name: string): string => join(folder, name)
  for (const [name, text] of Object.entries(files)) writeFileSync(path(name), text)
  const execute = (program: string, args: string[]) =>
    new Promise<{ status: unknown; out: string; err: string }>((done) =>
      execFile(program, args, { cwd: folder }, (error, out, err) =>
        done({ status: error ? (error.code ?? error.signal) : 0, out, err })
      )
    )
  return {
    path,
    bytes: (name: string): Buffer => readFileSync(path(name)),
    text: (name: string): string => readFileSync(path(name), 'utf8'),
    /** `words` are split at spaces, and the `rest` stay whole. */
    run: (words: string, ...rest: string[]) => execute(process.execPath, [COMMAND, ...words.split(' '), ...rest]),
    runIntoOneStream: (words: string) =>
      execute('sh', ['-c', 'exec "$@" 2>&1', 'sh', process.execPath, COMMAND, ...words.split(' ')]),
    runWithFullDisk: (words: string) =>
      execute('sh', ['-c', 'ulimit -f 0; exec "$@"', 'sh', process.execPath, COMMAND, ...words.split(' ')])
  }
}

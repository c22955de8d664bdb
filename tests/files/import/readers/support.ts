import { execFileSync, spawnSync } from 'node:child_process'
import fc from 'fast-check'
import { expect } from 'vitest'
import { importBytes } from '@main/files/import/import-table'
import { InputError } from '@shared/input-error'
import { type ImportedTable, importedTableSchema, type ImportOptions } from '@shared/table/table'

const PYTHON = ['python3', '/usr/bin/python3'].find(
  (command) => spawnSync(command, ['-c', 'import scipy, h5py']).status === 0
)
export const HAS_PYTHON = PYTHON !== undefined
export const NO_PYTHON = 'Neither python3 nor /usr/bin/python3 has SciPy and h5py.'

const PRELUDE = `
import base64, io, json, sys
import numpy as np
files = {}
def file(name):
    return files.setdefault(name, io.BytesIO())
`
const ENDING = `
print(json.dumps({name: base64.b64encode(f.getvalue()).decode() for name, f in files.items()}))
`

/** Runs a script that writes into `file('name')`, so that the format's own library is the writer. */
export function writtenByPython(script: string): Record<string, Buffer> {
  if (!PYTHON) return {}
  const printed = execFileSync(PYTHON, ['-'], { input: PRELUDE + script + ENDING, maxBuffer: 2 ** 26 })
  const files: Record<string, string> = JSON.parse(printed.toString())
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text, 'base64')]))
}

export const readAs = (name: string, file: string | Buffer, options?: ImportOptions): Promise<ImportedTable> =>
  importBytes(Buffer.from(file), name, options)

/** Each uncertainty column's name, with that of its values. */
export function errorsOf({ columns }: ImportedTable): Record<string, string> {
  return Object.fromEntries(
    columns.flatMap(({ name, errorOf }) => (errorOf === undefined ? [] : [[name, columns[errorOf].name]]))
  )
}

export const valuesOf = ({ columns }: ImportedTable): number[][] => columns.map(({ values }) => [...values])

async function givesTableOrRefusal(bytes: Buffer): Promise<void> {
  const table = await readAs('sample', bytes).catch((error) => {
    if (!(error instanceof InputError)) throw error
    expect(error.message).not.toContain('undefined')
  })
  if (!table) return
  const { columns, notes } = importedTableSchema.parse(table)
  for (const { values, errorOf = 0 } of columns) {
    expect(values.length).toBe(columns[0].values.length)
    expect(values.some((value) => Math.abs(value) === Infinity)).toBe(false)
    expect(columns[errorOf]).toBeDefined()
  }
  for (const { message } of notes) expect(message).not.toContain('undefined')
}

const PIECES = [...'\n\r ,;.-0919eE%JSs?&@#$!<>()[]{}":=', '1e999', 'nan', '\0\0\0\0', '\xff\xff\xff\x7f']

/** Bytes are overwritten, and now and then the end is lost. */
export async function survivesDamage(files: readonly (string | Buffer)[], runs: number): Promise<void> {
  const piece = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 2 }),
    fc.constantFrom(...PIECES).map((text) => Buffer.from(text, 'latin1'))
  )
  const place = fc.noBias(fc.nat())
  const edits = fc.array(fc.tuple(place, piece), { minLength: 1, maxLength: 4 })
  const end = fc.oneof({ weight: 5, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: place })
  const property = fc.asyncProperty(fc.nat(files.length - 1), edits, end, (index, list, cut) => {
    const bytes = Buffer.from(files[index])
    for (const [at, insert] of list) Buffer.from(insert).copy(bytes, at % bytes.length)
    return givesTableOrRefusal(bytes.subarray(0, cut && cut % bytes.length))
  })
  const numRuns = runs * Number(process.env.FUZZ_FACTOR ?? 1)
  await fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns })
}

/** Checks the files that a command is to write, before any work is done. */
import { realpathSync } from 'node:fs'
import { basename, extname, resolve } from 'node:path'
import { InputError } from '@shared/input-error'
import { figureFormatOf } from '../files/export/figure-file'
import type { OutputOptions } from './deliver-options'

const REPORT_FORMATS = ['.pdf', '.tex', '.md', '.csv', '.xlsx', '.json']

function placeOf(path: string): string {
  try {
    return realpathSync(path)
  } catch {
    return resolve(path)
  }
}

/** A slip of the hand must not replace the measurements, nor one output another. */
export function refuseOverwriting(inputs: readonly string[], targets: Record<string, string | undefined>): void {
  const taken = new Map(inputs.map((input) => [placeOf(input), 'is being read']))
  for (const [option, path] of Object.entries(targets)) {
    if (path === undefined) continue
    const use = taken.get(placeOf(path))
    if (use) throw new InputError(`--${option} would replace ${path}, which ${use}. Choose another name.`)
    taken.set(placeOf(path), `--${option} writes`)
  }
}

export function checkTargets(inputs: readonly string[], { out, report, python, save, style }: OutputOptions): void {
  if (out !== undefined) figureFormatOf(out)
  if (report !== undefined && !REPORT_FORMATS.includes(extname(report).toLowerCase()))
    throw new InputError(
      `Results cannot be written as ${basename(report)}. End the name in .pdf, .tex, .md, .csv, .xlsx or .json.`
    )
  // A project may be saved over itself.
  const read = inputs.filter((input) => !(save && input.endsWith('.fitwright') && placeOf(input) === placeOf(save)))
  refuseOverwriting(style ? [...read, style] : read, { out, report, python, save })
}

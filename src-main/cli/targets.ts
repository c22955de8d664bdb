/** Checks the files that a command is to write, before any work is done and again before each is written. */
import { basename, extname } from 'node:path'
import { InputError } from '@shared/input-error'
import { figureFormatOf } from '../files/export/figure-file'
import { identityOf } from '../files/file-identity'
import type { OutputOptions } from './deliver-options'

const REPORT_FORMATS = ['.pdf', '.tex', '.md', '.csv', '.xlsx', '.json']

/** A slip of the hand must not replace the measurements, nor one output another. */
export class Targets {
  /** By path, what the command does with it. Identities are taken anew each time, since writing a file changes them. */
  private readonly uses = new Map<string, string>()

  constructor(inputs: readonly (string | undefined)[]) {
    for (const input of inputs) if (input) this.uses.set(input, 'is being read')
  }

  /** Gives the path back, if the option may write it. */
  claim(option: string, path: string): string {
    const identity = identityOf(path)
    const use = [...this.uses].find(([other]) => identityOf(other) === identity)?.[1]
    if (use) throw new InputError(`--${option} would replace ${path}, which ${use}. Choose another name.`)
    this.uses.set(path, `--${option} writes`)
    return path
  }
}

export function refuseOverwriting(
  inputs: readonly (string | undefined)[],
  paths: Record<string, string | undefined>
): void {
  const targets = new Targets(inputs)
  for (const [option, path] of Object.entries(paths)) if (path !== undefined) targets.claim(option, path)
}

/** Checks the names as they were given. Those with a suffix are known only later, and are claimed from the result. */
export function checkTargets(inputs: readonly string[], { out, report, python, save, style }: OutputOptions): Targets {
  if (out !== undefined) figureFormatOf(out)
  if (report !== undefined && !REPORT_FORMATS.includes(extname(report).toLowerCase()))
    throw new InputError(
      `Results cannot be written as ${basename(report)}. End the name in .pdf, .tex, .md, .csv, .xlsx or .json.`
    )
  // A project may be saved over itself.
  const isSaved = (input: string): boolean => save !== undefined && identityOf(input) === identityOf(save)
  const read = [...inputs.filter((input) => !(/\.fitwright$/i.test(input) && isSaved(input))), style]
  refuseOverwriting(read, { out, report, python, save })
  return new Targets(read)
}

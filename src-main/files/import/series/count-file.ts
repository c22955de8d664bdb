import { basename, extname } from 'node:path'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { count } from '@shared/words'
import { readWholeFile } from '../../disk'
import type { SeriesTable } from './series-table'

/** Two lines that end in the number of unique sequences and of reads, then a blank one. */
const HEAD = /^[^\n]*?(\d+)[ \t\r]*\n[^\n]*?(\d+)[ \t\r]*\n[ \t\r]*(?:\n|$)/

export const isCountFile = (start: string): boolean => HEAD.test(start) && !/[,;]/.test(start.split('\n')[1])

/** One sample for each file, named after it. A sequence that a file does not list counts 0 there. */
export async function readCountFiles(
  paths: readonly string[],
  progress?: (share: number) => void
): Promise<SeriesTable> {
  const rowOf = new Map<string, number>()
  const notes: string[] = []
  const samples = paths.map((path) => basename(path, extname(path)))
  const twice = samples.find((name, n) => samples.indexOf(name) < n)
  if (twice) throw new InputError(`Two count files are called ${twice}. Give each sample its own name.`)
  const read: Float64Array[] = []
  for (const path of paths) {
    progress?.(read.length / paths.length)
    const bytes = await readWholeFile(path, LIMITS.textBytes)
    const head = HEAD.exec(bytes.toString('latin1', 0, 1000))
    if (!head)
      throw new InputError(
        `Cannot open ${path}: a count file starts with two lines that end in the numbers of sequences and of reads, and a blank line.`
      )
    // The shortest line has four bytes.
    const column = new Float64Array(rowOf.size + Math.min(LIMITS.rows, Math.ceil(bytes.length / 4)))
    let [unique, reads] = [0, 0]
    for (let at = head[0].length, line = 4; at < bytes.length; line++) {
      const end = bytes.indexOf(10, at) + 1 || bytes.length
      const text = bytes.toString('latin1', at, end)
      at = end
      if (!text.trim()) continue
      const [, sequence, digits] = /^\s*(\S+)\s+(\d+)\s*$/.exec(text) ?? []
      if (!sequence)
        throw new InputError(
          `Cannot open ${path}: line ${line} is not a sequence and its count, but "${text.trim().slice(0, 40)}". Correct it.`
        )
      const row = rowOf.get(sequence) ?? rowOf.set(sequence, rowOf.size).size - 1
      if (row >= LIMITS.rows || row * paths.length > LIMITS.cells)
        throw new InputError(
          `The count files hold more than ${count(row, 'sequence')}, which is the limit. Filter them first.`
        )
      column[row] += Number(digits)
      reads += Number(digits)
      unique++
    }
    if (unique !== Number(head[1]) || reads !== Number(head[2]))
      notes.push(
        `${path} announces ${count(Number(head[1]), 'sequence')} and ${count(Number(head[2]), 'read')}, but lists ${unique} and ${reads}. Check that it is complete.`
      )
    read.push(column.slice(0, rowOf.size))
  }
  const columns = read.map((column, n) => {
    const whole = new Float64Array(rowOf.size)
    whole.set(column)
    return (read[n] = whole)
  })
  return { names: [...rowOf.keys()], samples, hasHeader: true, columns, notes }
}

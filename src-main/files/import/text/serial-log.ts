/** Turns what a microcontroller prints into delimited text: "10:15:30.123 -> t=5 ms, U=2.5" and its like. */
import type { Note } from '@shared/table/table'
import { isUnit } from '@shared/table/units'

/** The time stamp of Arduino's serial monitor. */
const STAMP = /^(\d\d:\d\d:\d\d(?:\.\d+)?) -> */
const NAMED_VALUE = /(?<=[:=]) *([-+]?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?|nan|inf|ovf)/i
const LONGEST_LINE = 2000

const isMost = (some: readonly string[], all: readonly string[]): boolean =>
  some.length >= 2 && some.length >= 0.8 * all.length

/** The stamp, the values, and the words before, between and after them. */
function partsOf(line: string): { stamp?: string; values: string[]; words: string[] } {
  const parts = line.slice(0, LONGEST_LINE).replace(STAMP, '').trim().split(NAMED_VALUE)
  return {
    stamp: STAMP.exec(line)?.[1],
    values: parts.filter((_, n) => n % 2 === 1),
    words: parts.filter((_, n) => n % 2 === 0)
  }
}

/** None unless the words are names, each perhaps after the unit of the value before it. */
function headingsOf(words: readonly string[]): string[] {
  const pieces = words.map((text, n) => {
    const [, first, rest] = /^\s*([^\s,;|]*)[\s,;|]*(.*)$/s.exec(text.replace('*C', '°C')) ?? []
    const hasUnit = n > 0 && isUnit(first) && /^$|^\p{L}/u.test(rest)
    return { unit: hasUnit ? first : '', name: (hasUnit ? rest : text).replace(/^[\s,;|]+/, '') }
  })
  const names = pieces.slice(0, -1).map(({ name }) => /^(\p{L}[^:=\t,;]*?)\s*[:=]$/u.exec(name)?.[1])
  if (names.length === 0 || names.includes(undefined) || pieces[names.length].name) return []
  return names.map((name, n) => `${name}${pieces[n + 1].unit && ` (${pieces[n + 1].unit})`}`)
}

const shapeOf = (line: string): string => partsOf(line).words.join('\n')

/** The headings of each kind of line that comes more than once, in the order of their first appearance. */
function namedShapes(lines: readonly string[]): Map<string, string[]> {
  const counts = new Map<string, number>()
  for (const shape of lines.map(shapeOf)) counts.set(shape, (counts.get(shape) ?? 0) + 1)
  const named = [...counts].map(([shape, times]) => [shape, times > 1 ? headingsOf(shape.split('\n')) : []] as const)
  return new Map(named.filter(([, names]) => names.length > 0))
}

/** Lines of different kinds join in one row, until the first kind or any other comes again. */
function asRows(lines: string[], shapes: ReadonlyMap<string, string[]>, hasStamps: boolean): string[] {
  const kinds = [...shapes.keys()]
  let record = { row: -1, stamp: '', cells: new Map<string, string[]>() }
  lines.forEach((line, row) => {
    const { stamp = '', values, words } = partsOf(line)
    const shape = words.join('\n')
    if (!shapes.has(shape)) return
    if (record.row < 0 || shape === kinds[0] || record.cells.has(shape)) record = { row, stamp, cells: new Map() }
    record.cells.set(shape, values)
    const cells = [...shapes].flatMap(([kind, names]) => record.cells.get(kind) ?? names.map(() => ''))
    lines[row] = ''
    lines[record.row] = (hasStamps ? [record.stamp, ...cells] : cells).join('\t')
  })
  return [[...(hasStamps ? ['Clock'] : []), ...[...shapes.values()].flat()].join('\t'), ...lines]
}

/** `sample` holds some whole lines of the file. Any other kind of file comes back as it is. */
export function withoutLogMarks(file: Buffer, sample: readonly string[], notes: Note[]): Buffer {
  const lines = sample.filter((line) => /\d/.test(line))
  const rewritten = (change: (all: string[]) => string[]): Buffer =>
    Buffer.from(change(file.toString().split(/\r{1,2}\n|\r|\n/)).join('\n'))
  const example = lines[lines.length >> 1] ?? ''
  const hasStamps = isMost(
    lines.filter((line) => STAMP.test(line)),
    lines
  )
  const shapes = /[:=]/.test(example) ? namedShapes(lines) : new Map<string, string[]>()
  if (
    shapes.size > 0 &&
    isMost(
      lines.filter((line) => shapes.has(shapeOf(line))),
      lines
    )
  ) {
    notes.push({ message: `The names in lines such as "${example.trim().slice(0, 60)}" were added as a header row.` })
    return rewritten((all) => asRows(all, shapes, hasStamps))
  }
  if (!hasStamps) return file
  // A microcontroller prints decimal points, so a comma parts two values.
  const separator = ['\t', ';', ','].find((mark) => example.includes(mark)) ?? '\t'
  const bySpaces = !example.includes(separator) && /\d +[-+]?\d/.test(example.replace(STAMP, ''))
  return rewritten((all) => all.map((line) => line.replace(STAMP, `$1${bySpaces ? ' ' : separator}`)))
}

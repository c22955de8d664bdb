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

/** Undefined unless the words are names, each perhaps after the unit of the value before it. */
function headingsOf(words: readonly string[]): string[] | undefined {
  const pieces = words.map((text, n) => {
    const [, first, rest] = /^\s*([^\s,;|]*)[\s,;|]*(.*)$/s.exec(text) ?? []
    const hasUnit = n > 0 && isUnit(first) && /^$|^\p{L}/u.test(rest)
    return { unit: hasUnit ? first : '', name: (hasUnit ? rest : text).replace(/^[\s,;|]+/, '') }
  })
  const names = pieces.slice(0, -1).map(({ name }) => /^(\p{L}[^:=\t,;]*?)\s*[:=]$/u.exec(name)?.[1])
  if (names.length === 0 || names.includes(undefined) || pieces[names.length].name) return undefined
  return names.map((name, n) => `${name}${pieces[n + 1].unit && ` (${pieces[n + 1].unit})`}`)
}

/** `sample` holds some whole lines of the file. Any other kind of file comes back as it is. */
export function withoutLogMarks(file: Buffer, sample: readonly string[], notes: Note[]): Buffer {
  const lines = sample.filter((line) => /\d/.test(line))
  const rewritten = (change: (line: string) => string, header = ''): Buffer =>
    Buffer.from(header + file.toString().replace(/[^\r\n]+/g, change))
  const example = lines[lines.length >> 1] ?? ''
  const { stamp, words } = partsOf(example)
  const headings = headingsOf(words)
  const isAlike = (line: string): boolean => partsOf(line).words.join('\n') === words.join('\n')
  if (headings && isMost(lines.filter(isAlike), lines)) {
    notes.push({ message: `The names in lines such as "${example.trim().slice(0, 60)}" were added as a header row.` })
    const cellsOf = ({ stamp: own = '', values }: ReturnType<typeof partsOf>): string[] =>
      stamp ? [own, ...values] : values
    const header = `${[...(stamp ? ['Clock'] : []), ...headings].join('\t')}\n`
    return rewritten((line) => (isAlike(line) ? cellsOf(partsOf(line)).join('\t') : line), header)
  }
  if (
    !stamp ||
    !isMost(
      lines.filter((line) => STAMP.test(line)),
      lines
    )
  )
    return file
  // A microcontroller prints decimal points, so a comma parts two values.
  const separator = ['\t', ';', ','].find((mark) => example.includes(mark)) ?? '\t'
  const bySpaces = !example.includes(separator) && /\d +[-+]?\d/.test(example.replace(STAMP, ''))
  return rewritten((line) => line.replace(STAMP, `$1${bySpaces ? ' ' : separator}`))
}

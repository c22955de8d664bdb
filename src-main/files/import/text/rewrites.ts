/** Turns text that is nearly delimited into text that is. */
import { LIMITS } from '@shared/limits'
import { parseNumberCell } from '@shared/table/cell'
import type { ImportOptions, Note } from '@shared/table/table'
import { grouped } from '@shared/words'
import { isMoment } from '../columns/moments'
import { refuseSize } from '../grid'
import { withoutLatex } from './latex-table'
import { SAMPLE, sampleLines } from './sample'
import { withoutLogMarks } from './serial-log'

const NAMED_LIST = /^\p{L}[^=\t,;]{0,39}= *\[?[-+]?\d[\d.eE+-]*((, ?|; ?| )[-+]?\d[\d.eE+-]*){2,}\]? *$/u
const BRACKETED_ROW = /^ *[[(]+ *[-+]?\d[\d.eE+-]*([, ]+[-+]?\d[\d.eE+-]*)+ *[\])]+,? *$/
const MOST_LONG_LINES = 10

const isOneValue = (quoted: string): boolean =>
  Boolean(parseNumberCell(quoted.slice(1, -1))) || isMoment(quoted.slice(1, -1))

/** Excel, given a CSV file with another locale's separator, takes each line as one cell and saves it in quotes. */
function withoutLineQuotes(bytes: Buffer): Buffer {
  const lines = sampleLines(bytes).filter((line) => /\d/.test(line))
  const quoted = lines.filter((line) => /^"(?:[^"]|"")*[,;\t](?:[^"]|"")*"$/.test(line.slice(0, SAMPLE)))
  if (quoted.length <= 0.8 * lines.length || quoted.filter(isOneValue).length > quoted.length / 2) return bytes
  const text = bytes.toString('latin1').replace(/^"(.*)"$/gm, (_, line: string) => line.replaceAll('""', '"'))
  return Buffer.from(text, 'latin1')
}

/** Saved once more in such a spreadsheet, each line of commas gains the semicolons of its empty cells. */
function withoutPadding(bytes: Buffer): Buffer {
  const lines = sampleLines(bytes).filter((line) => line.includes(','))
  const hasColumns = lines.some((line) => /,.*[,.]|\..*,|\p{L},\p{L}/u.test(line.slice(0, 200)))
  if (!hasColumns || !lines.every((line) => /^[^;]*;{2,}$/.test(line))) return bytes
  return Buffer.from(bytes.toString('latin1').replace(/(?<!;);+$/gm, ''), 'latin1')
}

/** In "410,25, 1520,125", a comma with a space after it parts the columns, and one without is a decimal mark. */
function withCommaSpaceAsTab(bytes: Buffer): Buffer {
  const lines = sampleLines(bytes).filter((line) => /^\s*[-+]?\d/.test(line))
  const isRow = (line: string): boolean => {
    const cells = line.replace(/,\s*$/, '').split(/, +/)
    return cells.length > 1 && cells.every((cell) => /^\s*[-+]?\d+(,\d+)?(e[-+]?\d+)?\s*$/i.test(cell))
  }
  const rows = lines.filter(isRow)
  if (rows.length <= 0.8 * lines.length || !rows.some((line) => /\d,\d/.test(line))) return bytes
  return Buffer.from(bytes.toString('latin1').replace(/, +/g, '\t'), 'latin1')
}

/** In "T1 = 3.06, 3.04, 3.05", the name is a cell of its own. */
function withListsParted(bytes: Buffer): Buffer {
  const lines = sampleLines(bytes).filter((line) => /\d/.test(line))
  if (lines.filter((line) => NAMED_LIST.test(line.slice(0, SAMPLE))).length <= lines.length / 2) return bytes
  const parted = (_: string, name: string, list: string): string => {
    const bare = list.replace(/^\[|\]$/g, '').trim()
    const values = bare.split(/[; ]/.test(bare) || bare.split(',').length === 2 ? /[;,] +|;| +/ : ',')
    return [name, ...values].join('\t')
  }
  return Buffer.from(
    bytes.toString().replace(/^([^=\r\n]{1,40}?) *= *(\[?[-+]?\d[-+\d.,;eE ]{0,10000}\]?) *$/gm, parted)
  )
}

/** Python prints the rows of a table as "(1, 2.5)" or " [1.  2.5]". */
function withoutRowBrackets(bytes: Buffer): Buffer {
  const lines = sampleLines(bytes).filter((line) => /\d/.test(line))
  const rows = lines.filter((line) => BRACKETED_ROW.test(line.slice(0, SAMPLE)))
  if (rows.length < 2 || rows.length <= lines.length / 2) return bytes
  const text = bytes.toString('latin1').replace(/^ *[[(]+([^[\]()\r\n]*)[\])]+,? *$/gm, '$1')
  return Buffer.from(text, 'latin1')
}

/** A few lines that are too long to be rows of a table hold one quantity each. */
function withLongLinesTurned(bytes: Buffer, notes: Note[]): Buffer {
  const shortest = 2 * LIMITS.columns
  if (bytes.length < shortest || /[\r\n]/.test(bytes.toString('latin1', 0, shortest))) return bytes
  const lines = bytes
    .toString('latin1')
    .trim()
    .split(/[\r\n]+/, MOST_LONG_LINES + 1)
  const separator =
    [/\t/, /;/, /\d, ?[-+\d][^ ]*,/.test(lines[0].slice(0, 200)) ? /,/ : / +/].find((mark) => mark.test(lines[0])) ??
    /,/
  if (lines.length > MOST_LONG_LINES || lines[0].split(separator, LIMITS.columns + 1).length <= LIMITS.columns)
    return bytes
  const rows = lines.map((line) => line.trim().split(separator, LIMITS.rows + 2))
  const length = Math.max(...rows.map((cells) => cells.length))
  if (length > LIMITS.rows + 1) refuseSize(`${grouped(LIMITS.rows)} values on a line`)
  notes.push({ message: `Each line of the file was read as one quantity, with ${grouped(length)} values.` })
  return Buffer.from(
    Array.from({ length }, (_, n) => rows.map((cells) => cells[n] ?? '').join('\t')).join('\n'),
    'latin1'
  )
}

export function rewritten(
  file: Buffer,
  { separator, hasLabels }: ImportOptions & { hasLabels?: boolean },
  notes: Note[]
): Buffer {
  if (separator === 'none') return file
  const upright = separator || hasLabels ? file : withLongLinesTurned(file, notes)
  const unwrapped = withListsParted(withoutRowBrackets(withoutLatex(withoutLineQuotes(withoutPadding(upright)))))
  const parted = separator === 'comma' ? unwrapped : withCommaSpaceAsTab(unwrapped)
  return withoutLogMarks(parted, sampleLines(file), notes)
}

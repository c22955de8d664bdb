/** Reads the tables that list each point in full: (XY..XY), (XYW..XYW), and assignments such as (XYMA). */
import { InputError } from '@shared/input-error'
import { type Line, printedNumber, refuseWord } from '../common/text'

type Row = (number | string)[]

/** Line by line, so that a missing number cannot swap x and y for the rest of the table. */
function numberRows(lines: readonly Line[], width: number): Row[] {
  const rows: Row[] = []
  let row: Row = []
  for (const line of lines) {
    const words = line.text.match(/[^\s,;()]+/g) ?? []
    for (const word of words) {
      row.push(word === '?' ? NaN : (printedNumber(word) ?? refuseWord(line, word)))
      if (row.length < width) continue
      rows.push(row)
      row = []
    }
    // A point may go on in the next line after a comma, and the last one may be cut short.
    if (row.length > 0 && !line.text.endsWith(',') && line !== lines.at(-1))
      throw new InputError(
        `line ${line.number} does not have ${width} numbers for each point. Correct the line, or export the file again.`
      )
  }
  return row.length > 0 ? [...rows, row] : rows
}

/** A point is in brackets or on a line of its own. Fields may be empty, and an assignment is text within < >. */
function annotatedRows(lines: readonly Line[], symbols: readonly string[]): Row[] {
  const text = lines.map((line) => line.text).join('\n')
  const isBracketed = text.startsWith('(')
  const entries = text.matchAll(isBracketed ? /\(([^()<]*)(?:<([^<>]*)>\s*)?\)/g : /([^\n;<]+)(?:<([^<>]*)>)?/g)
  const fieldCount = symbols.filter((symbol) => symbol !== 'A').length
  return [...entries].flatMap(([, fields, assignment]) => {
    const words = fields.trim().split(fields.includes(',') ? ',' : /\s+/)
    if (!fields.trim()) return []
    return [
      symbols.map((symbol, n) => {
        if (symbol === 'A') return (assignment ?? words.slice(fieldCount).join(',')).replace(/\s+/g, ' ').trim()
        const word = words[n]?.trim() ?? ''
        return printedNumber(word) ?? word
      })
    ]
  })
}

export function pointsOf(lines: readonly Line[], symbols: readonly string[]): Row[] {
  const hasWords = symbols.includes('A') || symbols.includes('M')
  return hasWords ? annotatedRows(lines, symbols) : numberRows(lines, symbols.length)
}

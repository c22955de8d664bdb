/** The sections of a report for LaTeX, with siunitx to align their numbers. */
import { textLatex, withSymbols } from './latex-text'
import { type Cell, markedLabel, type ResultTable, type TableColumn } from './result-table'
import type { Section } from './sections'

/** A table with more rows does not fit a page, and a float cannot be broken. */
const MOST_FLOATING_ROWS = 35
/** What an S column can read. */
const NUMBER = /^(−?)(\d+)(?:\.(\d+))?(?: ± ([\d.]+))?$/

export const needsLongtable = ({ table }: Section): boolean => (table?.rows.length ?? 0) > MOST_FLOATING_ROWS

/** Room for the longest number. siunitx counts the digits of an error with the value's decimals. */
function formatOf({ cells }: TableColumn): string {
  const numbers = cells.flatMap(({ text }) => (NUMBER.test(text) ? [NUMBER.exec(text) ?? []] : []))
  if (numbers.length === 0) return 'c'
  const most = (length: (parts: (string | undefined)[]) => number): number =>
    numbers.reduce((longest, parts) => Math.max(longest, length(parts)), 0)
  const sign = most((parts) => parts[1]?.length ?? 0) > 0 ? '-' : ''
  const whole = most((parts) => parts[2]?.length ?? 0)
  const decimals = most((parts) => parts[3]?.length ?? 0)
  const errorWhole = most((parts) => parts[4]?.split('.')[0].length ?? 0)
  return `S[table-format=${sign}${whole}.${decimals}${errorWhole > 0 ? `(${errorWhole + decimals})` : ''}]`
}

function cellLatex({ text }: Cell): string {
  return NUMBER.test(text) ? text.replace('−', '-').replace('±', '+-') : `{${textLatex(text)}}`
}

function headLatex({ name, latex, unit }: TableColumn): string {
  return `{${latex ? `$${withSymbols(latex)}$` : textLatex(name)}${unit && ` (${textLatex(unit)})`}}`
}

const line = (cells: readonly string[]): string => `${cells.join(' & ')} \\\\`
const indented = (lines: readonly string[]): string[] => lines.map((text) => `  ${text}`)

function tableLatex(table: ResultTable, caption: string, isLong: boolean): string[] {
  const { heading, rows, columns } = table
  const formats = ['l', ...columns.map(formatOf)].join(' ')
  const head = ['\\toprule', line([heading, ...columns.map(headLatex)]), '\\midrule']
  // Without its braces, a label that opens with [ or * would be read as an option of the line break before it.
  const body = rows.map((row, n) =>
    line([`{${textLatex(markedLabel(row))}}`, ...columns.map(({ cells }) => cellLatex(cells[n]))])
  )
  const setup = '\\sisetup{separate-uncertainty, table-align-uncertainty=false}'
  if (isLong) {
    const heads = [`\\caption{${caption}} \\\\`, ...head, '\\endfirsthead', ...head, '\\endhead']
    const content = indented([...heads, '\\bottomrule', '\\endfoot', ...body])
    return ['\\begingroup', setup, `\\begin{longtable}{${formats}}`, ...content, '\\end{longtable}', '\\endgroup']
  }
  const tabular = [`\\begin{tabular}{${formats}}`, ...indented([...head, ...body, '\\bottomrule']), '\\end{tabular}']
  return ['\\begin{table}', ...indented(['\\centering', setup, `\\caption{${caption}}`, ...tabular]), '\\end{table}']
}

/** A table with the words as its caption, or else a paragraph. */
export function sectionLatex(section: Section): string {
  const { title, before, table, after } = section
  const words = textLatex([title.endsWith('?') ? title : `${title}.`, ...before, ...after].join(' '))
  return table ? tableLatex(table, words, needsLongtable(section)).join('\n') : words
}

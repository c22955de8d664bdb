/** One row above a table, as it would name the table's columns. */
import { isUnit } from '@shared/table/units'
import type { Role } from '../columns/companions'
import type { Grid } from '../grid'
import { labelsGroups } from '../layout/group-labels'
import type { Layout } from '../layout/layout'
import type { TextFacts } from '../readers/reader'
import { cleaned, splitUnit } from './heading'
import { NAMES_KEY, placedOver, ROW_OF_NUMBERS, splitsOf, unwrapped } from './line-splits'

/** The table whose header is sought. */
export interface Subject {
  grid: Grid
  /** The same columns from the top of the sheet, where settings may stand. */
  preamble: Grid
  layout: Layout
  roles: readonly Role[]
  text?: TextFacts
}

export interface HeaderRow {
  index: number
  /** One for each of the layout's columns. */
  cells: string[]
  /** The share of the numeric columns that it names. */
  coverage: number
  spreads: boolean
  /** Its names were moved past a first column of row labels. */
  skipsFirst: boolean
}

/** "BEGIN DATA" and "Scan 2" are two words, as the names of two columns would be. */
const TWO_WORDS =
  /^\s*((begin|start|end)( of)? (data|spectrum|header)|(run|scan|series|messung|region|block|spectrum|cycle|measurement) (\d+|[a-z])):?\s*$/i
/** Several numbers and nothing else, from a line that was split in another way. */
const READINGS = /^[-+]?\d+\.\d+(e[-+]?\d+)?([,; ]+[-+]?\d+\.\d+(e[-+]?\d+)?)+$|^\d+( \d+)+$/i
/** "size=4064" and ",#range=500(mV)". */
const LONE_SETTING = /^[\s,;#]*\p{L}\w+=[-+]?\d[^\s,;]*[\s,;]*$/u
const MANY_COLUMNS = 5
/** A lone cell with more words than this is prose. In a comment, fewer will do. */
const MOST_WORDS = 14
const MOST_WORDS_IN_COMMENT = 4
const KEYED = /^\p{L}[\p{L}\d _]{0,30}[:=]/u
export const BRACKETED = /^[([{]\s*(.*?)\s*[)\]}]$/
/** "@TYPE xy", "_COUNTS", "$DATA:", "<Segment1>", "[Scan points]" and ">>>Begin<<<". */
const KEYWORD_LINE =
  /^\s*(@|DATA:\s*$|_[A-Z\d]|\$[A-Z_]+:|<+\/?\w[^<>]*>+\s*$|>>|\*\*\*|\*[A-Z]+_|[kMG]?H[zZ] +[SYZ] +(MA|DB|RI) |\[[^[\]]{4,}\][\s,;]*$)/

/** Puts names over the columns, passing over those that only complete their neighbour. */
function placed({ roles }: Subject, names: readonly string[]): string[] | undefined {
  if (names.length === roles.length) return [...names]
  let next = 0
  const cells = roles.map((role) => (role ? '' : names[next++]))
  return next === names.length ? cells : undefined
}

/** R writes no name over the first column, which names or counts the rows. Without its quotes, only a count shows it. */
function skipsRowNames({ grid, layout }: Subject, written: string, count: number): boolean {
  const { rows, columns, numeric } = layout
  if (count !== columns.length - 1 || grid.columns.length !== columns.length) return false
  // Pandas counts from 0, and leaves the corner blank.
  if (/^ \S/.test(written) && count > 1 && rows.every((row, n) => grid.columns[0].numbers[row] === n)) return true
  const line = written.trimStart()
  const isQuoted = /^"(?![^"]* {2})/.test(line)
  if (!isQuoted && (count < 2 || !/^\p{L}[\p{L}\d._]*([ \t]\p{L}[\p{L}\d._]*)+$/u.test(line))) return false
  return (isQuoted && !numeric.includes(0)) || rows.every((row, n) => grid.columns[0].numbers[row] === n + 1)
}

/** A cell that is merged over several columns names each. */
function cellsOver({ grid, layout }: Subject, index: number): string[] {
  const merges = grid.merges.filter(({ top }) => top === index)
  return layout.columns.map((column) => {
    const merge = merges.find(({ left, right }) => column + grid.left > left && column + grid.left <= right)
    return grid.text(index, merge ? merge.left - grid.left : column)
  })
}

function fittingSplit(subject: Subject, line: string, bySpaces: boolean): string[] | undefined {
  return splitsOf(line, bySpaces)
    .map((names) => placed(subject, names))
    .find(Boolean)
}

/** "key= value" under a line of the same kind, unless the key says that names follow. */
function isAmongSettings(grid: Grid, index: number): boolean {
  const [above, own] = [index - 1, index].map((row) => grid.lines.get(row)?.trim() ?? '')
  return KEYED.test(own) && KEYED.test(above) && !NAMES_KEY.test(own)
}

/** In a file of spaces, the cells are only the words of the line, whatever their number. */
function namesBySpaces(subject: Subject, index: number, line: string, cells: string[]): string[] {
  const words = subject.grid.rowTexts(index).filter(Boolean)
  const none = cells.map(() => '')
  if (/(^|\s)"/.test(line)) return placed(subject, words) ?? (words.length > cells.length ? none : cells)
  const whole = unwrapped(line, subject.grid.lines.get(index - 1) ?? '')
  const fitting = isAmongSettings(subject.grid, index)
    ? undefined
    : (fittingSplit(subject, line, true) ?? fittingSplit(subject, whole, true))
  if (fitting || /[:=]/.test(line)) return fitting ?? none
  const spans = subject.text?.spans
  const over = spans?.length === cells.length && /\S {2,}\S/.test(line) ? placedOver(line, spans) : undefined
  return over ?? (words.length >= cells.length || /\d \S|\S \d/.test(line) ? none : cells)
}

/** Between separators, the names are in their cells, unless they were written with another separator. */
function namesBySeparator(subject: Subject, index: number, line: string, cells: string[]): string[] {
  const { grid, layout } = subject
  const written = grid.rowTexts(index).filter(Boolean)
  const isComment = grid.comments.has(index)
  const [first, ...others] = cells
  const unkeyed = [first.replace(NAMES_KEY, ''), ...others]
  if (!layout.numeric.some((column) => !cells[layout.columns.indexOf(column)])) return unkeyed
  if (!isComment && written.length === 1 && ROW_OF_NUMBERS.test(written[0])) return cells.map(() => '')
  // Tabs that line the numbers up are more than those between the names.
  if (subject.text?.separator === 'tab' && written.length === cells.length) return written
  if (written.length >= cells.length || (!isComment && written.length > 1) || isAmongSettings(grid, index))
    return unkeyed
  // A title with as many words as there are columns is rare where they are many.
  const fitting = fittingSplit(subject, line, isComment || (cells.length >= MANY_COLUMNS && !/[:=]/.test(line)))
  // A title has commas too.
  const isPlain = (name: string): boolean => /^[^\s\\]*$/.test(splitUnit(name).name)
  const isTrusted = isComment || /\S\t|\S {2,}\S/.test(line) || (layout.above.length === 0 && fitting?.every(isPlain))
  return fitting && isTrusted ? fitting : unkeyed
}

/** In a comment or between spaces, every word is a cell, and "Key:" opens a setting whatever follows. */
function isSetting(cells: readonly string[], isWords: boolean): boolean {
  if (cells.some((cell) => /^[:=]$/.test(cell))) return true
  if (!cells.some((cell) => /^[^"]*=|:$/.test(cell))) return false
  // "T=300, T=310" are names, and "v=70, d=10" settings.
  const keys = new Set(cells.map((cell) => /^([^=]+)= ?[-+]?\d/.exec(cell)?.[1]))
  if (!keys.has(undefined) && keys.size === cells.length && cells.length > 1) return true
  const hasNumber = cells.some((cell) => /^[-+]?\d/.test(cell))
  const isKeyed = cells[0].endsWith(':') && !cells.at(-1)?.endsWith(':')
  return (hasNumber && (cells.length <= 3 || isKeyed)) || (isWords && isKeyed)
}

const needsName = ({ roles, layout }: Subject, n: number): boolean =>
  !roles[n] && layout.numeric.includes(layout.columns[n])

function isGroupLabels({ grid, layout: { rows, columns } }: Subject, n: number): boolean {
  return n > 0 && labelsGroups(grid, columns[n], { top: rows[0], bottom: rows[rows.length - 1] })
}

export function headerRowAt(subject: Subject, index: number): HeaderRow {
  const { grid, text } = subject
  const own = cellsOver(subject, index)
  const line = grid.lines.get(index)
  const count = grid.rowTexts(index).filter(Boolean).length
  const skipsFirst = line !== undefined && !own.at(-1) && skipsRowNames(subject, line, count)
  const names = text?.separator === 'spaces' ? namesBySpaces : namesBySeparator
  const split = skipsFirst ? ['', ...own.slice(0, -1)] : line === undefined ? own : names(subject, index, line, own)
  // Some people open every name of a commented header with the mark.
  const cells = split.map((cell) => cleaned(grid.comments.has(index) ? cell.replace(/^#(?=\p{L})/u, '') : cell))
  // One title merged across the whole table names no column, and neither does a setting.
  const isTitle = cells.length > 2 && new Set(cells).size === 1 && count === 1
  const isPhrase = line !== undefined && cells.length > 1 && TWO_WORDS.test(line)
  const isMarked = line !== undefined && KEYWORD_LINE.test(line) && !isUnit(line.trim().replace(BRACKETED, '$1'))
  const mostWords = grid.comments.has(index) ? MOST_WORDS_IN_COMMENT : MOST_WORDS
  const isSentence = cells.length === 1 && splitUnit(cells[0]).name.split(' ').length > mostWords
  const isLoneSetting = count === 1 && cells.length > 1 && LONE_SETTING.test(line ?? '')
  const isKeyword = isPhrase || isMarked || isSentence || isLoneSetting
  const named = cells.filter((cell, n) => needsName(subject, n) && (cell || !isGroupLabels(subject, n)))
  const listsSettings = named.filter((cell) => /=.*[;,].*=/.test(cell)).length > named.length / 2
  const holdsReadings = named.some((cell) => READINGS.test(cell))
  const namesNothing =
    isTitle ||
    isKeyword ||
    listsSettings ||
    holdsReadings ||
    isSetting(cells, grid.comments.has(index) || text?.separator === 'spaces')
  return {
    index,
    cells: isKeyword ? cells.map(() => '') : cells,
    spreads: cells.some((cell, n) => cell !== '' && cell === cells[n - 1]),
    skipsFirst,
    coverage: namesNothing ? 0 : named.filter(Boolean).length / named.length
  }
}

const spellsUnit = (cell: string): boolean =>
  BRACKETED.test(cell) || (!cell.includes(' / ') && isUnit(cell.replace(/^(in |\/ ?)/, '')))

/** Short, and unlike a word or a symbol: "CPS", "V/div", "a.u". */
const mayBeUnit = (cell: string): boolean =>
  /^\S{2,10}$/.test(cell) && /^\P{Ll}+$|[/%.^]/u.test(cell) && !splitUnit(cell).unit

/** Most of its cells are units; or one is beyond doubt, and the others could be. */
export function isUnitsRow({ cells }: HeaderRow): boolean {
  const filled = cells.filter((cell) => cell && !/^([-–1#]|NA)$|^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(cell))
  const known = filled.filter(spellsUnit)
  if (known.length === 0) return false
  if (known.length > filled.length / 2 - Number(filled.length > 2) / 2) return true
  const isCertain = known.some((cell) => cell.length > 1 || cell === 's')
  return isCertain && filled.every((cell) => spellsUnit(cell) || (mayBeUnit(cell) && !/\d/.test(cell)))
}

/** Finds which rows above a table hold its names, its units and the groups of its names. */
import { Form } from '@shared/table/cell'
import { isUnit } from '@shared/table/units'
import { type Grid, isValue } from '../grid'
import { trend } from '../layout/axis'
import { countRows, isBlank, isHeading, isStruckOut, rowAbove, valuesOver, wordsOver } from '../layout/counts'
import { BRACKETED, type HeaderRow, headerRowAt, isUnitsRow, type Subject } from './header-row'
import { splitUnit } from './heading'

/** The rows of a header. */
export interface Levels {
  names: HeaderRow
  units?: HeaderRow
  groups?: HeaderRow
}

const MOST_ROWS_ABOVE = 7
/** Further up, a row with numbers is a row of settings. */
const MOST_ROWS_UNDER_NUMBERS = 2
const LEAST_IN_SCALE = 8
const LEAST_SPREAD_NAMES = 3
const LONG_NAME = 6
const RULE = /^[\s\-=_*+|#~:]*$/
const CAPTION = /^(table|tab\.|tabell?[ae]|tabla|tableau|tabulka|таблица|表) ?\d+[.:]? \p{L}/iu
export const VALUE_WORD = /^(values?|val\.?|wert|messwert|valeur|mean|reading)$/i

/** Many numbers under a row of names, with none for x, are a setting of each column. */
function isScale({ grid, layout }: Subject, { index, cells }: HeaderRow): boolean {
  const isLong = countRows(grid).values(index) >= LEAST_IN_SCALE
  return isLong && cells[0] === '' && isHeading(grid, rowAbove(grid, index), layout.numeric)
}

/** The nearest rows above the table, from the bottom up, as far as the blank one above some names. */
function candidates(subject: Subject): HeaderRow[] {
  const { grid, layout } = subject
  const rows: HeaderRow[] = []
  let first = layout.rows[0]
  while (isStruckOut(grid, first - 1, layout.numeric)) first--
  // In a workbook, the first readings may have been deleted, or some columns start far below their names.
  if (!subject.text && isHeading(grid, rowAbove(grid, first), layout.numeric)) first = rowAbove(grid, first) + 1
  for (let index = first - 1; index >= Math.max(grid.top, first - MOST_ROWS_ABOVE); index--) {
    const line = grid.rowTexts(index).join('')
    const hasOnlyUnits = rows.length === 1 && isPlainlyUnits(rows[0])
    if (!RULE.test(line)) rows.push(headerRowAt(subject, index))
    else if (!line && !hasOnlyUnits && rows.some((row) => row.coverage > 0.5 && !isScale(subject, row))) break
  }
  return rows
}

/** Units alone, and not such as could be symbols. */
function isPlainlyUnits({ cells }: HeaderRow): boolean {
  const filled = cells.filter(Boolean).map((cell) => cell.replace(BRACKETED, '$1'))
  return (
    filled.length > 1 && filled.every(isUnit) && filled.filter((cell) => cell.length > 1).length > filled.length / 2
  )
}

const areBracketedUnits = ({ cells }: HeaderRow): boolean =>
  cells.every((cell) => BRACKETED.test(cell) && isUnit(cell.replace(BRACKETED, '$1')))

/** Calculations with no names may have grown beside the named columns of a sheet, or between them. */
function namesSomeColumns({ grid, layout, text }: Subject, { index, cells, coverage }: HeaderRow): boolean {
  const isRightAbove = index === layout.rows[0] - 1 && countRows(grid).values(index) === 0
  if (!isRightAbove || coverage === 0 || text?.separator === 'spaces') return false
  const names = [...new Set(cells.filter(Boolean))]
  if (!text && names.length > 1 && names.some((name) => isUnit(splitUnit(name).unit))) return true
  if (!isBlank(grid, index - 1)) return false
  const namesFirstTwo = layout.numeric[0] === layout.columns[0] && new Set(['', cells[0], cells[1]]).size === 3
  const isSpread = names.length >= LEAST_SPREAD_NAMES && cells.slice(cells.length >> 1).some(Boolean)
  return isSpread || (!text && namesFirstTwo)
}

/** In a sheet of labelled rows, decimals in no order are one more such row. */
function isLabelledReadings({ grid, layout, text }: Subject, { index }: HeaderRow): boolean {
  const { rows, columns, numeric } = layout
  if (text || numeric[0] === columns[0] || ![index, rows[0]].every((row) => grid.isWord(row, columns[0]))) return false
  const filled = numeric.filter((column) => grid.form(index, column) === Form.Stored)
  const numbers = filled.map((column) => grid.columns[column].numbers[index])
  const isBare = wordsOver(grid, index, numeric).length === 0
  return isBare && numbers.length > 2 && trend(numbers) === 0 && !numbers.some(Number.isInteger)
}

function namesColumns(subject: Subject, row: HeaderRow): boolean {
  const { grid, layout } = subject
  if (namesSomeColumns(subject, row)) return true
  if (row.coverage < 0.5 || (row.coverage === 0.5 && layout.numeric.length === 2 && row.cells[0] !== '')) return false
  const numbers = layout.numeric.filter(
    (column) =>
      isValue(grid.form(row.index, column)) &&
      row.cells[layout.columns.indexOf(column)] === grid.text(row.index, column)
  ).length
  // "Operator, 12" over two columns is a setting; "Time, 1, 2, 5" and "x-axis, 1" over a row of units are names.
  if (numbers === 0) return true
  if (isScale(subject, row) || isLabelledReadings(subject, row)) return false
  const isOverNumbers =
    row.index + 1 < layout.rows[0] && countRows(grid).values(row.index + 1) > layout.numeric.length / 2
  const between = layout.rows[0] - row.index - 1
  const isFar =
    between > MOST_ROWS_UNDER_NUMBERS || ((between > 1 || numbers <= 2) && between > 0 && isBlank(grid, row.index + 1))
  const isAmongSettings = [0, 1, 2].every((up) => countRows(grid).values(row.index - up) === numbers && numbers > 1)
  if (numbers === layout.numeric.length || isOverNumbers || isFar || isAmongSettings) return false
  if (layout.numeric.length > 2) return row.coverage === 1 || row.cells.filter(Boolean).length > 3
  const below = row.index + 1 < layout.rows[0] ? headerRowAt(subject, row.index + 1) : undefined
  return below !== undefined && isUnitsRow(below) && !below.cells.every((cell) => /^[A-Z]?$/.test(cell))
}

/** Under headings that each span two columns, V and n are names, and so are "Threshold" and "Counts". */
function headsGroups(upper: HeaderRow, { cells, coverage }: HeaderRow): boolean {
  if ((upper.coverage > 0.5 && !upper.spreads) || coverage < 1) return false
  const isWord = (cell: string): boolean => /^\p{Lu}\p{Ll}{4,}$/u.test(cell) && !isUnit(cell)
  const areSymbols = cells.every((cell) => cell.length === 1 || (cell.length === 2 && !isUnit(cell)))
  return areSymbols || cells.filter(isWord).length >= cells.length / 2
}

/** Brackets or units between some titles and a fuller row of names do not make names of the titles. */
function isRemarkUnderTitles(titles: HeaderRow, remarks: HeaderRow, names: HeaderRow | undefined): boolean {
  if (!names || names.coverage <= titles.coverage) return false
  return (titles.spreads && remarks.coverage < 0.5) || (names.coverage === 1 && !isUnitsRow(names))
}

/** Which of the candidates holds the names, or −1. */
function namesAmong(subject: Subject, rows: readonly HeaderRow[]): number {
  const standsOverUnits = (n: number): boolean => {
    if (n < 1 || n > 3 || !isUnitsRow(rows[n - 1]) || !namesColumns(subject, rows[n])) return false
    if (headsGroups(rows[n], rows[n - 1]) || isRemarkUnderTitles(rows[n], rows[n - 1], rows[n - 2])) return false
    return rows[n - 1].index === rows[n].index + 1 || (isPlainlyUnits(rows[n - 1]) && rows[n].coverage === 1)
  }
  const overWords = rows.findIndex((row, n) => standsOverUnits(n) && !isUnitsRow(row) && !standsOverUnits(n - 1))
  if (overWords >= 0) return overWords
  // Symbols such as m and F are units too, so of two such rows the upper one holds the names.
  const overUnits = rows.findIndex((_, n) => standsOverUnits(n))
  const isSymbols = overUnits >= 0 && !(isPlainlyUnits(rows[overUnits]) && !isPlainlyUnits(rows[overUnits - 1]))
  if (isSymbols) return overUnits
  // Above a keyword, any line would fit a single column.
  if (subject.layout.columns.length === 1 && rows[0]?.cells[0] === '') return -1
  const isTrusted = (row: HeaderRow, n: number): boolean =>
    n === 0 || !subject.grid.comments.has(row.index) || row.coverage === 1
  return rows.findIndex((row, n) => n <= 2 && namesColumns(subject, row) && isTrusted(row, n))
}

/** The rows above it are as long, and hold a label and numbers. */
function endsSettings(grid: Grid, row: number): boolean {
  const counts = countRows(grid)
  const above = [row - 1, row - 2]
  return (
    above.every((at) => counts.filled(at) === counts.filled(row) && counts.words(at) > 0) &&
    above.some((at) => counts.values(at) > 0)
  )
}

/** Whether an upper row groups the names below it: merged over them, or standing over the first of each group. */
function groupsNames({ grid, layout, text }: Subject, upper: HeaderRow, names: HeaderRow): boolean {
  if (upper.index !== names.index - 1 || upper.coverage === 0) return false
  if (text?.separator === 'spaces' && upper.coverage < 1) return false
  const isSetting = (column: number): boolean =>
    isValue(grid.form(upper.index, column)) && grid.form(upper.index, column - 1) === Form.Text
  if (layout.columns.some(isSetting)) return false
  // Numbers that name groups each stand over the same name.
  const underNumbers = names.cells.filter(
    (_, n) => /^[-+\d.,]+$/.test(upper.cells[n]) && upper.cells[n] !== upper.cells[n - 1]
  )
  if (new Set(underNumbers).size > 1 || (underNumbers.length === 1 && !upper.spreads)) return false
  if (text && endsSettings(grid, upper.index)) return false
  if (upper.cells.some((cell) => CAPTION.test(cell)) || /[=:]$/.test(upper.cells[0])) return false
  const bare = names.cells.filter(Boolean)
  const hasValueWord = bare.some((cell) => VALUE_WORD.test(cell))
  if (new Set(upper.cells.filter(Boolean)).size < 2 && !hasValueWord) return false
  const hasGaps = names.cells.some((cell, n) => !cell && upper.cells[n])
  return hasValueWord || new Set(bare).size < bare.length || upper.spreads || hasGaps
}

const shareWithUnits = ({ cells }: HeaderRow): number =>
  cells.filter((cell) => splitUnit(cell).unit).length / Math.max(1, cells.filter(Boolean).length)

/** Names with their units may stand over rows that describe each column, or tell its instrument. */
function namesOverRemarks(rows: readonly HeaderRow[]): HeaderRow | undefined {
  const at = rows.findIndex((row) => row.coverage === 1 && !row.spreads && shareWithUnits(row) > 0.7)
  const isRemarks = (row: HeaderRow, n: number): boolean =>
    row.index === rows[at].index + at - n &&
    row.coverage === 1 &&
    shareWithUnits(row) < 0.3 &&
    !isUnitsRow(row) &&
    row.cells.join('').length > LONG_NAME * row.cells.length
  return at > 0 && rows.slice(0, at).every(isRemarks) ? rows[at] : undefined
}

/** Between the names and their units, the longer names may go on for a second line. */
function withNamesJoined(rows: readonly HeaderRow[]): readonly HeaderRow[] {
  const [units, rest, names] = rows
  if (!names || names.index !== units.index - 2 || !isUnitsRow(units) || isUnitsRow(rest)) return rows
  if (names.coverage < 1 || names.spreads || rest.coverage === 0 || rest.coverage >= 0.5) return rows
  const cells = names.cells.map((cell, n) => `${cell} ${rest.cells[n]}`.trim())
  return [units, { ...names, index: rest.index, cells }]
}

/** The name of x may stand a row below those of the measurements. */
const fillsGaps = (below: HeaderRow, names: HeaderRow): boolean =>
  names.cells[0] === '' && /^\p{L}/u.test(below.cells[0]) && below.coverage > 0

/** A lower name also tells apart the columns that share an upper one. */
function withGapsFilled(names: HeaderRow, below: HeaderRow): HeaderRow {
  const cells = names.cells.map((cell, n) => {
    const isShared = cell === names.cells[n - 1] || cell === names.cells[n + 1]
    return !cell || isShared ? `${cell} ${below.cells[n]}`.trim() : cell
  })
  return { ...names, cells }
}

/** An instrument may write its calibration, as comments, between the names and the numbers. */
function namesOverComments(subject: Subject): Levels | undefined {
  const { grid, layout } = subject
  let index = layout.rows[0] - 1
  while (grid.comments.has(index)) index--
  if (index === layout.rows[0] - 1 || index < grid.top || countRows(grid).values(index) > 0) return undefined
  const names = headerRowAt(subject, index)
  return names.coverage === 1 && shareWithUnits(names) > 0 ? { names } : undefined
}

/** Rows such as "Mode 0 1 2" and "Offset 0 8.5 6.5" may set up each column between its name and its readings. */
function namesOverSettings({ grid, layout }: Subject, rows: readonly HeaderRow[]): HeaderRow | undefined {
  const { numeric } = layout
  const isSettings = ({ index }: HeaderRow): boolean =>
    grid.isWord(index, numeric[0]) && valuesOver(grid, index, numeric).length === numeric.length - 1
  const at = rows.findIndex((row) => !isSettings(row))
  if (at < 2 || rows[at].index !== layout.rows[0] - at - 1 || rows[at].coverage < 1) return undefined
  return wordsOver(grid, rows[at].index, numeric).length > Math.max(2, numeric.length / 2) ? rows[at] : undefined
}

/** A symbol, or a word or two. More words, a setting or a numbered run make a title. */
const isLoneName = (cell: string): boolean => /^[^\s\d=:]+( [^\s\d=:]+)?$|^\p{L}_?\d$/u.test(splitUnit(cell).name)

/** In a sheet, a word stands over the column that it names, however many others have no name. */
function fewNames({ grid, layout, text }: Subject, [nearest]: readonly HeaderRow[]): Levels | undefined {
  if (text || nearest?.index !== layout.rows[0] - 1 || nearest.coverage === 0) return undefined
  const names = new Set(nearest.cells.filter(Boolean))
  const areNames = countRows(grid).values(nearest.index) === 0 && (names.size > 1 || [...names].every(isLoneName))
  return areNames ? { names: nearest } : undefined
}

export function detectLevels(subject: Subject): Levels | undefined {
  const rows = withNamesJoined(candidates(subject))
  const described = namesOverRemarks(rows) ?? namesOverSettings(subject, rows)
  if (described) return { names: described }
  const at = namesAmong(subject, rows)
  if (at < 0) return namesOverComments(subject) ?? fewNames(subject, rows)
  const [below, names, above] = [at - 1, at, at + 1].map((n): HeaderRow | undefined => rows[n])
  if (!names) return undefined
  const isNear = below && (below.index === names.index + 1 || isPlainlyUnits(below))
  const units = isNear && isUnitsRow(below) ? below : undefined
  if (!units && isNear && fillsGaps(below, names)) return { names: withGapsFilled(names, below) }
  const isUnits = above && (isPlainlyUnits(above) || areBracketedUnits(above))
  if (!units && above?.index === names.index - 1 && isUnits) return { names, units: above }
  return { names, units, groups: above && groupsNames(subject, above, names) ? above : undefined }
}

export function givenLevels(subject: Subject, headerRow: number): Levels {
  const below = headerRow < subject.layout.rows[0] ? headerRowAt(subject, headerRow) : undefined
  return { names: headerRowAt(subject, headerRow - 1), units: below && isUnitsRow(below) ? below : undefined }
}

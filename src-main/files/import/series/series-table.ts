/**
 * A table with a name in its first column and one series in each row. Its layout is fixed, so nothing is guessed
 * but the dialect and whether the first row is a header: a row called "mean" or "NA" is a row like any other.
 */
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { indicesWhere, tabulate } from '@shared/numeric/arrays'
import { Form, isMissingMark, parseTypedNumber } from '@shared/table/cell'
import type { SeparatorName } from '@shared/table/table'
import { count, grouped, listRows } from '@shared/words'
import { readWholeFile } from '../../disk'
import { decideMarks } from '../columns/decimal-marks'
import { type Grid, isNumber } from '../grid'
import { chosenSheet } from '../choose-sheet'
import { sheetsOf } from '../readers/registry'
import { gridOfColumns } from '../table-from-sheet'

export interface SeriesTable {
  names: string[]
  samples: string[]
  hasHeader: boolean
  /** One for each sample, with NaN for an empty cell. */
  columns: Float64Array[]
  notes: string[]
}

export interface SeriesOptions {
  /** One series in each column, under its name. */
  byColumn?: boolean
  hasHeader?: boolean
  sheet?: string
  /** Numbers that mark a first row as the header if it holds them. */
  x?: readonly number[]
}

const CORNER =
  /^(|names?|seq(uence)?s?|ids?|index|rows?|samples?|wells?|labels?|series|curves?|[xtc]|times?|conc\w*\.?)(\s*[([/].*)?$/i

async function gridIn(
  path: string,
  sheet?: string,
  progress?: (share: number) => void
): Promise<{ grid: Grid; separator?: SeparatorName }> {
  const bytes = await readWholeFile(path, LIMITS.textBytes)
  try {
    const sheets = await sheetsOf({ name: path, bytes }, { options: { hasLabels: true }, progress })
    const first = sheets.find(({ isHidden }) => !isHidden) ?? sheets[0]
    const contents = await (sheet === undefined ? first : chosenSheet(sheets, sheet)).contents()
    if ('grid' in contents) return { grid: contents.grid, separator: contents.text?.separator }
    return { grid: gridOfColumns(contents.columns) }
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot open ${path}: ${error.message}`) : error
  }
}

export function firstRepeat(names: readonly string[]): string | undefined {
  const seen = new Set<string>()
  return names.find((name) => seen.size === seen.add(name).size)
}

/** Words such as "n.d." and "<0.1" stand for a value, and name no sample. */
const isWord = (cell: string): boolean =>
  parseTypedNumber(cell) === undefined && !isMissingMark(cell) && !/^(|[-+]?inf|n\.?d\.?|[#<>≤≥].*)$/i.test(cell)

function looksLikeHeader([corner, ...cells]: readonly string[], x: SeriesOptions['x']): boolean {
  const isX = x !== undefined && cells.every((cell, n) => parseTypedNumber(cell) === x[n])
  return CORNER.test(corner) || cells.filter(isWord).length > cells.length / 2 || isX
}

export async function readSeries(
  path: string,
  options: SeriesOptions = {},
  progress?: (share: number) => void
): Promise<SeriesTable> {
  const { grid, separator } = await gridIn(path, options.sheet, progress)
  const isFilled = (row: number): boolean => grid.columns.some(({ forms }) => forms[row] !== Form.Empty)
  const lines = indicesWhere(grid.rows, (row) => isFilled(row) && !grid.comments.has(row))
  const used = indicesWhere(
    grid.columns.length,
    (column) => column === 0 || lines.some((row) => grid.form(row, column) !== Form.Empty)
  )
  const fields = indicesWhere((used.at(-1) ?? 0) + 1, () => true)
  const [across, down] = options.byColumn ? [lines, fields] : [fields, lines]
  const at = (series: number, sample: number): [row: number, column: number] =>
    options.byColumn ? [sample, series] : [series, sample]
  const first = across.map((sample) => grid.text(...at(down[0], sample)))
  const hasHeader = options.hasHeader ?? looksLikeHeader(first, options.x)
  const [series, samples] = [down.slice(Number(hasHeader)), across.slice(1)]
  if (series.length === 0 || samples.length === 0)
    throw new InputError(
      `Cannot open ${path}: it holds no series. Give each series a ${options.byColumn ? 'column' : 'row'}: its name, then its values.`
    )

  const placeOf = (n: number): string => `${options.byColumn ? 'column' : 'row'} ${n + 1}`
  const reachesEnd = (n: number): boolean => grid.form(...at(n, samples[samples.length - 1])) !== Form.Empty
  // A stray separator, or a header without a cell over the names, moves values under the wrong sample.
  if (hasHeader && !reachesEnd(down[0]))
    throw new InputError(
      `Cannot open ${path}: ${placeOf(series.find(reachesEnd) ?? 0)} has more cells than the header. Give the header a cell for the names and one for each sample, and put a name that holds a separator in quotes.`
    )
  const short = series.filter((n) => !reachesEnd(n))

  const marks = decideMarks(
    grid,
    { rows: Uint32Array.from(options.byColumn ? samples : series), numeric: options.byColumn ? series : samples },
    {},
    separator
  )
  const unread = { cells: 0, first: '' }
  const valueAt = (row: number, column: number): number => {
    const { forms, numbers, rich } = grid.columns[column]
    const form = forms[row]
    if (isNumber(form) && !rich[row])
      return marks.thousands.get(column)?.includes(form) ? Math.round(1000 * numbers[row]) : numbers[row]
    if (form !== Form.Empty && form !== Form.Missing && unread.cells++ === 0)
      unread.first = `"${grid.text(row, column).slice(0, 40)}" in row ${row + 1}, column ${column + 1}`
    return NaN
  }
  const columns = samples.map((sample) => {
    // The grid's own array is compacted in place, since a million rows leave no room for a second copy.
    if (options.byColumn) return tabulate(series.length, (n) => valueAt(sample, series[n]))
    const { numbers } = grid.columns[sample]
    for (let n = 0; n < series.length; n++) numbers[n] = valueAt(series[n], sample)
    return numbers.subarray(0, series.length)
  })
  const comments = [...grid.comments].filter((row) =>
    grid.columns.some(({ forms }, column) => column > 0 && isNumber(forms[row]))
  )
  return {
    names: series.map((n) => grid.text(...at(n, across[0]))),
    samples: samples.map((_, n) => (hasHeader && first[n + 1]) || `sample ${n + 1}`),
    hasHeader,
    columns,
    notes: [
      ...(hasHeader || options.hasHeader === false
        ? []
        : [
            `The first ${options.byColumn ? 'column' : 'row'} of ${path}, "${first[0]}", was read as a series and not as a header.`
          ]),
      ...(hasHeader &&
      options.hasHeader === undefined &&
      !CORNER.test(first[0]) &&
      first.slice(1).some(isWord) &&
      !first.slice(1).every(isWord)
        ? [
            `The first ${options.byColumn ? 'column' : 'row'} of ${path}, "${first[0]}", was read as a header and not as a series.`
          ]
        : []),
      ...(short.length > 0
        ? [
            `${grouped(short.length)} of the series in ${path} ${short.length === 1 ? 'ends' : 'end'} before the last sample, first in ${placeOf(short[0])}. The cells lacking at the end counted as empty.`
          ]
        : []),
      ...(unread.cells > 0
        ? [
            `${count(unread.cells, 'cell')} of ${path} held no plain number and counted as empty; the first is ${unread.first}.`
          ]
        : []),
      ...(comments.length > 0 ? [`Left out ${listRows(comments)} of ${path}, marked as a comment.`] : []),
      ...marks.notes.map(({ message }) => message)
    ]
  }
}

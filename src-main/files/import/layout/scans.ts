/** Cuts where a table starts again with nothing in between: its x goes back, or the names of its rows come again. */
import { indicesWhere, sum } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import { type Grid, isNumber } from '../grid'
import { areToldApart, numbersAt, startsAgain, trend } from './axis'
import { countColumns, countRows, denseColumns, heightOf, isHeading, rowAbove, rowsIn, type Span } from './counts'
import { interrupts } from './marker-rows'
import { LEAST_SIDEWAYS_VALUES } from './stacked'

const LEAST_EVEN_ROWS = 5
/** Shorter runs of uneven x are more often replicates of one experiment. */
const LEAST_UNEVEN_ROWS = 20
const FEW = 0.4
const MOST_SIDEWAYS_ROWS = 500

function spansFrom(tops: readonly number[], { top, bottom }: Span): Span[] {
  return [top, ...tops].map((first, n) => ({ top: first, bottom: (tops[n] ?? bottom + 1) - 1 }))
}

/** The runs in which a column steps one way. Only the whole span where the column turns often, as noise does. */
function sweepsOf(grid: Grid, column: number, span: Span, leastRows: number): Span[] {
  const { forms, numbers } = grid.columns[column]
  const direction = trend(numbersAt(grid, column, span, 'top', 3))
  const tops: number[] = []
  let previous = NaN
  for (let row = span.top; row <= span.bottom && direction !== 0; row++) {
    if (!isNumber(forms[row])) continue
    if ((numbers[row] - previous) * direction < 0 && !grid.comments.has(row)) {
      if (interrupts(grid, column, row)) continue
      if (row - (tops.at(-1) ?? span.top) < leastRows) return [span]
      tops.push(row)
    }
    previous = numbers[row]
  }
  return spansFrom(tops, span)
}

function isEven(values: readonly number[]): boolean {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1)
  return values.every((value, n) => n === 0 || Math.abs(value - values[n - 1] - step) < 0.05 * Math.abs(step))
}

/** A clock or a counter that runs on through all the sweeps makes them one table. */
function runsThrough(grid: Grid, column: number, span: Span, [first, second]: readonly Span[]): boolean {
  if (grid.form(span.top, column) === Form.Moment) return true
  const around = [...numbersAt(grid, column, first, 'bottom'), ...numbersAt(grid, column, second, 'top')]
  return trend(around) !== 0 && new Set(around).size > around.length / 2
}

/** The sweeps of a table's first column, if nothing else in the table tells them apart. */
export function repeatedSweeps(grid: Grid, span: Span, leastRows: number): Span[] {
  const [x, ...others] = denseColumns(countColumns(grid, span))
  if (others.length === 0) return [span]
  const sweeps = sweepsOf(grid, x, span, leastRows)
  const isRepeated =
    sweeps.length > 1 &&
    sweeps.slice(1).every((sweep, n) => startsAgain(grid, x, sweeps[n], sweep)) &&
    !sweeps.slice(1, 20).some((sweep, n) => areToldApart(grid, sweeps[n], sweep)) &&
    !others.some((column) => runsThrough(grid, column, span, sweeps))
  return isRepeated ? sweeps : [span]
}

/** After a sweep, people go back for a few points between those that they have. */
function fillsIn(grid: Grid, x: number, [first, ...later]: readonly Span[]): boolean {
  if (sum(later.map(heightOf)) > FEW * heightOf(first)) return false
  const measured = new Set(grid.columns[x].numbers.subarray(first.top, first.bottom + 1))
  const added = later.flatMap((sweep) => numbersAt(grid, x, sweep, 'top'))
  return added.filter((value) => measured.has(value)).length < added.length / 2
}

function scansOf(grid: Grid, span: Span): Span[] {
  const sweeps = repeatedSweeps(grid, span, LEAST_EVEN_ROWS)
  if (sweeps.length === 1) return sweeps
  const [x] = denseColumns(countColumns(grid, span))
  const isScan = heightOf(sweeps[0]) >= LEAST_UNEVEN_ROWS || isEven(numbersAt(grid, x, sweeps[0], 'top'))
  return isScan && !fillsIn(grid, x, sweeps) ? sweeps : [span]
}

/** Sideways tables: long rows under no names, where the first row's label comes again after others. */
function relabelled(grid: Grid, span: Span): Span[] {
  if (heightOf(span) > MOST_SIDEWAYS_ROWS) return [span]
  const counts = countColumns(grid, span)
  const labels = indicesWhere(counts.length, (column) => counts[column].words > heightOf(span) / 2)
  const values = denseColumns(counts).filter((column) => column > labels[0])
  if (values.length < LEAST_SIDEWAYS_VALUES || isHeading(grid, rowAbove(grid, span.top), values)) return [span]
  const first = grid.text(span.top, labels[0])
  if (!first || first === grid.text(span.top + 1, labels[0])) return [span]
  const tops = rowsIn(span, (row) => row > span.top && grid.text(row, labels[0]) === first)
  return spansFrom(tops, span)
}

/** Records of several kinds under no names: a word opens each row, and rows with another word have another length. */
function retyped(grid: Grid, span: Span): Span[] {
  const counts = countRows(grid)
  if (grid.form(span.top, 0) !== Form.Text || counts.filled(span.top) === counts.filled(span.bottom)) return [span]
  const tops = rowsIn(span, (row) => row > span.top && grid.text(row, 0) !== grid.text(row - 1, 0))
  const runs = spansFrom(tops, span)
  const { top } = runs[0]
  const isNamed = isHeading(grid, rowAbove(grid, top), denseColumns(countColumns(grid, runs[0])))
  return !isNamed && runs.every((run) => heightOf(run) >= LEAST_EVEN_ROWS) ? runs : [span]
}

export function restartsIn(grid: Grid, span: Span): Span[] {
  for (const find of [relabelled, retyped]) {
    const spans = find(grid, span)
    if (spans.length > 1) return spans
  }
  return scansOf(grid, span)
}

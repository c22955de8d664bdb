/** What stands on one side of an empty column: a table, a list or some stray numbers. */
import { indicesWhere } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import { isRegular } from '@shared/table/column-traits'
import type { Grid } from '../grid'
import { isSweep, numbersAt } from './axis'
import { countColumns, countRows, denseColumns, heightOf, isHeading, isLabelled, rowAbove, type Span } from './counts'
import { stacksOf } from './stacked'

export interface Piece extends Span {
  /** The row of its names. */
  heading?: number
  /** One word stands over its first column in place of names. */
  isTitled: boolean
  hasLabels: boolean
  /** Past a gap, its row of names ends in the title of the next table. */
  endsInTitle: boolean
  names: string[]
  /** How many columns it fills. */
  width: number
  /** The last row of its first column. */
  end: number
  /** Its first column is typed in, and is a sweep or one of several quantities. */
  mayStandAlone: boolean
  /** Its first column is typed in and steps one way. */
  opensWithSweep: boolean
  /** A workbook calculates its first column. */
  isCalculated: boolean
  isText: boolean
  /** Words stand among the numbers of its first row. */
  opensWithWords: boolean
  /** Its row of names has more words than it has columns. */
  hasSpareNames: boolean
  /** Its first and last column in the sheet. */
  left: number
  right: number
}

function endsInTitle(side: Grid, heading: number, span: Span): boolean {
  const last = side.columns.length - 1
  const isApart = side.form(heading, last) === Form.Text && side.form(heading, last - 1) === Form.Empty
  return (
    isApart &&
    countColumns(side, span)
      .slice(-2)
      .every(({ values, words }) => values + words === 0)
  )
}

type FirstColumn = Pick<Piece, 'end' | 'mayStandAlone' | 'opensWithSweep' | 'isCalculated' | 'isText'>

function firstColumnOf(side: Grid, span: Span, columns: readonly number[]): FirstColumn {
  const [first] = columns
  let end = span.bottom
  while (end > span.top && side.form(end, first) === Form.Empty) end--
  const isCalculated = Boolean(side.columns[first].formulas[(span.top + end) >> 1])
  const isTyped = columns.length > 1 && !side.columns[first].formulas[span.top]
  const isText = side.form(end, first) !== Form.Stored
  const stepsOneWay = isTyped && isSweep(side, first, span)
  // A text does not tell a set quantity from a calculated one, so only even steps show it.
  const opensWithSweep = stepsOneWay && (!isText || isRegular(Float64Array.from(numbersAt(side, first, span, 'top'))))
  const mayStandAlone = stepsOneWay || (isTyped && columns.length > 2)
  return { end, mayStandAlone, opensWithSweep, isCalculated, isText }
}

function extentOf(side: Grid, span: Span, above: number): Pick<Piece, 'left' | 'right' | 'hasSpareNames'> {
  const counts = countColumns(side, span)
  const filled = indicesWhere(counts.length, (at) => counts[at].values > 0 || counts[at].words > heightOf(span) / 2)
  const hasSpareNames = side.rowTexts(above).filter(Boolean).length > filled.length
  return { left: side.left + filled[0], right: side.left + filled[filled.length - 1], hasSpareNames }
}

export function piecesOf(side: Grid): Piece[] {
  return stacksOf(side).map((span) => {
    const columns = denseColumns(countColumns(side, span))
    const above = rowAbove(side, span.top)
    const heading = isHeading(side, above, columns) ? above : undefined
    const isTitled = heading === undefined && heightOf(span) > 2 && side.form(span.top - 1, columns[0]) === Form.Text
    const hasLabels = isLabelled(side, span.top) && isLabelled(side, span.bottom)
    const names = heading === undefined ? [] : columns.map((column) => side.text(heading, column))
    const hasTitle = heading !== undefined && endsInTitle(side, heading, span)
    const shape = { width: columns.length, ...firstColumnOf(side, span, columns), ...extentOf(side, span, above) }
    const opensWithWords = countRows(side).words(span.top) > 0
    return { ...span, ...shape, opensWithWords, heading, isTitled, hasLabels, names, endsInTitle: hasTitle }
  })
}

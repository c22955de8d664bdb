/** Cells such as 1/16 and 1 3/8, as a ruler in inches or a shutter gives them. */
import { Form } from '@shared/table/cell'
import { type Grid, isNumber } from '../grid'
import type { ColumnContext } from './context'

interface Fraction {
  row: number
  value: number
  numerator: number
  denominator: number
  isMixed: boolean
}

const FRACTION = /^([-−]?)(?:(\d+) +)?([1-9]\d{0,2})[/⁄]([1-9]\d{0,3})$/
const NAME_OF_DATE = /(?<!\p{L})(dat[aeu]m?|day|month|tag|fecha|jour|дата)(?!\p{L})|日/iu
const MOST_DAYS = 31
const FIRST_YEAR = 1900

function fractionIn(grid: Grid, row: number, column: number): Fraction | undefined {
  const [, sign, whole, above, below] = FRACTION.exec(grid.text(row, column)) ?? []
  const numerator = Number(above)
  const denominator = Number(below)
  if (!above || numerator >= denominator) return undefined
  const size = Number(whole ?? 0) + numerator / denominator
  return { row, value: sign ? -size : size, numerator, denominator, isMixed: whole !== undefined }
}

/** Dates and counters such as 3/20 are not all reduced halves, quarters and so on, nor do they stand among numbers. */
function areMeasurements(fractions: readonly Fraction[], hasNumbers: boolean): boolean {
  const isOfRuler = ({ numerator, denominator }: Fraction): boolean =>
    numerator % 2 === 1 && Number.isInteger(Math.log2(denominator))
  const isReciprocal = ({ numerator, denominator }: Fraction): boolean => numerator === 1 && denominator < FIRST_YEAR
  if (fractions.some(({ isMixed }) => isMixed) || fractions.every(isOfRuler)) return true
  return fractions.every(isReciprocal) && (hasNumbers || fractions.some(({ denominator }) => denominator > MOST_DAYS))
}

/** The grid with a column's fractions as numbers. Undefined where it has none, or they may be something else. */
export function withFractions({ grid, rows, notes }: ColumnContext, column: number, name: string): Grid | undefined {
  const { forms, texts } = grid.columns[column]
  if (texts.length <= rows[0] || NAME_OF_DATE.test(name)) return undefined
  const fractions: Fraction[] = []
  let numbers = 0
  let others = 0
  for (const row of rows) {
    if (forms[row] === Form.Moment) return undefined
    if (isNumber(forms[row])) numbers++
    if (forms[row] !== Form.Text) continue
    const fraction = fractionIn(grid, row, column)
    if (fraction) fractions.push(fraction)
    else if (grid.text(row, column).includes('/')) return undefined
    else others++
  }
  if (fractions.length === 0 || others > numbers + fractions.length) return undefined
  if (!areMeasurements(fractions, numbers > 0)) return undefined
  const [{ row: first, value }] = fractions
  notes.push({
    message: `In "${name}", cells such as ${grid.text(first, column)} were read as fractions (${Number(value.toPrecision(6))}). Correct them if they are dates or pairs of readings.`
  })
  return grid.edited((edited, index) => {
    if (index !== column) return
    edited.numbers = edited.numbers.slice()
    for (const fraction of fractions) {
      edited.forms[fraction.row] = Form.Stored
      edited.numbers[fraction.row] = fraction.value
    }
  })
}

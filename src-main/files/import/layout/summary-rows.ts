import { mean, squaresAboutMean, sum } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import { isUnit } from '@shared/table/units'
import { type Grid, isNumber, isValue } from '../grid'
import { countRows, isBlank, rowsIn, valuesOver } from './counts'

const LABEL =
  /^(mean|average|avg|av|sum|totals?|median|min(imum)?|max(imum)?|std|st\.?\s?(dev|err)\w*|standard (dev|err)\w*|s\.?d|s\.?e\.?m?|variance|count|mittel(wert)?e?|durchschnitt|summe|gesamt|standardabw\w*|stabw|moyenne|somme|écart[- ]type|media|promedio|suma|gemiddelde|slope|intercept|steigung|média|médias|medias|promedios|totale|totaal|somma|soma|średnia|průměr|átlag|ortalama|toplam|rata-rata|jumlah|medel(värde)?|keskiarvo|средн(ее|яя|ий)|сумма|итого|середнє|dev\.? ?st\w*|desv(\.|iaci[oó]n|io)|odchylenie|平均[值値]?|合[计計]|总[计和]|标准偏?差|標準偏差|평균|합계|mw|rms|\p{L}\u0304|<\p{L}>|[Σ∑Ø⌀σ])(?![\p{L}\d])(?!\W*\d)/iu
/** Labels that are also the name of a person, an element or a sample. */
const WEAK_LABEL = /^(min|max|m[eé]dia|av|se|sd|count|std|mw|rms|soma|средн(ее|яя|ий))(?![\p{L}\d])/iu
/** Only this many rows at the foot are searched for a summary that has no label. */
const FOOT = 6
const MOST_SEARCHED = 100_000

export function hasSummaryLabel(grid: Grid, row: number, column: number): boolean {
  return grid.form(row, column) === Form.Text && LABEL.test(grid.text(row, column))
}

export function decimalsOf(value: number): number {
  const [mantissa, exponent] = value.toExponential().split('e')
  return Math.max(0, (mantissa.split('.')[1]?.length ?? 0) - Number(exponent))
}

interface Echo {
  kind: 'sum' | 'mean' | 'spread'
  /** It has more decimals than any cell above it, as only a calculated number would. */
  isFiner: boolean
  /** Its ratio to the first cell of the column. */
  ratio: number
}

/** Whether a cell equals a statistic of the cells above it, to the digits that it shows. */
function echoOf(grid: Grid, column: number, top: number, row: number, skipped: ReadonlySet<number>): Echo | undefined {
  const { forms, numbers } = grid.columns[column]
  const above = numbers.subarray(top, row).filter((_, n) => isNumber(forms[top + n]) && !skipped.has(top + n))
  const cell = numbers[row]
  if (above.length < 3 || cell === 0 || !isNumber(forms[row]) || above.every((value) => value === above[0]))
    return undefined
  const decimals = decimalsOf(cell)
  const matches = (value: number, share = 2e-3): boolean =>
    Math.abs(value - cell) <= Math.min(0.51 * 10 ** -decimals + 1e-12 * Math.abs(value), share * Math.abs(value))
  const n = above.length
  const squares = squaresAboutMean(above)
  const isSpread = [n - 1, n, n * (n - 1)].some((divisor) => matches(Math.sqrt(squares / divisor), 0.05))
  const kind = matches(sum(above)) ? 'sum' : matches(mean(above)) ? 'mean' : isSpread ? 'spread' : undefined
  return kind && { kind, isFiner: above.every((value) => decimalsOf(value) < decimals), ratio: cell / above[0] }
}

/** Whether a cell takes the same step as those above it (−1) or below it (1), as the x of a planned series does. */
export function continuesSteps(grid: Grid, column: number, row: number, inward: 1 | -1 = -1): boolean {
  const { forms, numbers } = grid.columns[column]
  if (!isNumber(forms[row])) return forms[row] === Form.Moment
  const last: number[] = []
  for (let at = row; at >= grid.top && at < grid.rows && last.length < 4 && forms[at] !== Form.Text; at += inward)
    if (isNumber(forms[at])) last.push(numbers[at])
  const step = last[0] - last[1]
  return (
    last.length === 4 &&
    step !== 0 &&
    [1, 2].every((n) => Math.abs(last[n] - last[n + 1] - step) < 1e-6 * Math.abs(step))
  )
}

function labelledRows(grid: Grid, numeric: readonly number[], top: number, bottom: number): number[] {
  return grid.columns.slice(0, Math.max(1, numeric[numeric.length - 1])).flatMap(({ forms }, column) => {
    const labelled = new Set<number>()
    let others = 0
    const within = forms.subarray(0, bottom + 1)
    for (let row = within.indexOf(Form.Text, top + 1); row >= 0; row = within.indexOf(Form.Text, row + 1)) {
      const opensRow = grid.columns.every((other, n) => n >= column || other.forms[row] === Form.Empty)
      // In a row of units that comes again, "min" is minutes.
      const isUnits = isUnit(grid.text(row, column)) && countRows(grid).values(row) === 0
      if (opensRow && !isUnits && hasSummaryLabel(grid, row, column)) labelled.add(row)
      else others++
    }
    // ImageJ goes on counting the rows of its summary.
    const foot: number[] = []
    for (let row = bottom; column === 1 && row > top && hasSummaryLabel(grid, row, column); row--) foot.push(row)
    if (new Set(foot.map((row) => grid.text(row, column))).size > 1 && continuesSteps(grid, 0, bottom))
      for (const row of foot) labelled.add(row)
    if (labelled.size > 0.6 * (bottom - top + 1)) return []
    const isName = (row: number): boolean =>
      others > 0 &&
      !numeric.includes(column) &&
      row < bottom &&
      !labelled.has(row - 1) &&
      !labelled.has(row + 1) &&
      WEAK_LABEL.test(grid.text(row, column))
    return [...labelled].filter((row) => !isName(row))
  })
}

/** The last rows, where a column of remarks to the right of the numbers names them a mean or the like. */
function labelledOnRight(grid: Grid, numeric: readonly number[], top: number, bottom: number): number[] {
  const column = numeric[numeric.length - 1] + 1
  const foot: number[] = []
  for (let row = bottom; row > top + 2 && hasSummaryLabel(grid, row, column); row--) foot.push(row)
  const labels = new Set(foot.map((row) => grid.text(row, column)))
  const isUnitsColumn = foot.some((row) => isUnit(grid.text(row, column)))
  if (foot.length === 0 || labels.size < foot.length || isUnitsColumn || continuesSteps(grid, numeric[0], bottom))
    return []
  const remarks = rowsIn({ top, bottom: bottom - foot.length }, (row) => grid.form(row, column) !== Form.Empty)
  return remarks.length === 0 ? foot : []
}

/** A last row of numbers, under a row that says of each that it is a mean or the like. */
function labelledAbove(grid: Grid, numeric: readonly number[], top: number, bottom: number): number[] {
  const filled = valuesOver(grid, bottom, numeric)
  const isLabelled = filled.every((column) => hasSummaryLabel(grid, bottom - 1, column))
  return bottom > top + 3 && filled.length > 0 && isLabelled ? [bottom] : []
}

/** The last two rows, where they hold the mean and then the spread of every column. One alone could be chance. */
function meanAndSpread(grid: Grid, numeric: readonly number[], top: number, bottom: number): number[] {
  const mean = bottom - 1
  const filled = valuesOver(grid, bottom, numeric)
  const isPair = (column: number): boolean =>
    echoOf(grid, column, top, mean, new Set())?.kind === 'mean' &&
    echoOf(grid, column, top, bottom, new Set([mean]))?.kind === 'spread'
  return mean > top && bottom - top < MOST_SEARCHED && filled.length > 0 && filled.every(isPair) ? [mean, bottom] : []
}

/** Rows with no x that hold the means or sums of the group of rows above them. */
function subtotals(grid: Grid, [x, ...others]: readonly number[], top: number, bottom: number): number[] {
  if (bottom - top > MOST_SEARCHED) return []
  const found: number[] = []
  let start = top
  for (let row = top; row < bottom; row++) {
    if (isValue(grid.form(row, x))) continue
    const filled = valuesOver(grid, row, others)
    const echoes = filled.map((column) => echoOf(grid, column, start, row, new Set()))
    const isSummary = echoes.every((echo) => echo && echo.kind !== 'spread')
    // A short column may end above a reading that equals the mean by chance.
    const isCertain = echoes.some((echo) => echo?.isFiner || echo?.kind === 'sum')
    if (grid.form(row, x) === Form.Empty && isSummary && isCertain) found.push(row)
    start = row + 1
  }
  return found
}

/** The rows of each column in which a workbook sums up or regresses the rows above. */
export function summaryCells(grid: Grid, top: number, bottom: number): number[][] {
  return grid.columns.map(({ formulas }) => {
    const span = { top: top + 1, bottom: Math.min(bottom, formulas.length - 1) }
    const rows = rowsIn(span, (row) => Boolean(formulas[row]?.isSummary))
    // A running sum has such a formula on nearly every row.
    return rows.length <= Math.max(5, (bottom - top + 1) / 2) ? rows : []
  })
}

/** Rows of formulas alone, of which one is a summary. */
function calculatedRows(grid: Grid, top: number, bottom: number): number[] {
  const hasTypedNumber = (row: number): boolean =>
    grid.columns.some(({ forms, formulas }) => isNumber(forms[row]) && !formulas[row])
  return summaryCells(grid, top, bottom)
    .flat()
    .filter((row) => !hasTypedNumber(row))
}

/** Results that are worked out from a summary follow it. Full rows are measurements, unless a gap sets all off. */
function rowsAfter(grid: Grid, numeric: readonly number[], summary: number, top: number, bottom: number): number[] {
  const width = valuesOver(grid, top, numeric).length
  const isFull = (row: number): boolean =>
    valuesOver(grid, row, numeric).length >= Math.min(width, width / 2 + 1) &&
    numeric.some((column) => isValue(grid.form(row, column)) && !grid.columns[column].formulas[row])
  const after = { top: summary + 1, bottom }
  const isSetOff = isBlank(grid, summary - 1) && rowsIn(after, (row) => isBlank(grid, row)).length === 0
  if (bottom - summary > 2 * FOOT || (!isSetOff && rowsIn(after, isFull).length > 0)) return []
  return rowsIn(after, (row) => countRows(grid).values(row) > 0)
}

/**
 * Rows that hold a mean, a sum or the like: by their label, by a workbook's formula, or by their numbers.
 * `suspect` is a last row that equals the mean or the sum, as a measurement also might.
 */
export function summaryRows(
  grid: Grid,
  numeric: readonly number[],
  top: number,
  bottom: number
): { rows: number[]; suspect?: number } {
  const found = new Set([
    ...[labelledRows, labelledOnRight, labelledAbove, meanAndSpread, subtotals].flatMap((find) =>
      find(grid, numeric, top, bottom)
    ),
    ...calculatedRows(grid, top, bottom)
  ])
  const size = bottom - top + 1

  let suspect: number | undefined
  for (let row = Math.max(top + 3, bottom - FOOT); row <= bottom && size < MOST_SEARCHED; row++) {
    const filled = valuesOver(grid, row, numeric)
    const echoes = filled.flatMap((column) => echoOf(grid, column, top, row, found) ?? [])
    if (found.has(row) || echoes.length === 0 || echoes.length < filled.length) continue
    if (continuesSteps(grid, numeric[0], row)) continue
    const [{ kind, ratio }] = echoes
    if (echoes.some((echo) => echo.kind !== kind) || (kind === 'spread' && !found.has(row - 1))) continue
    const followsGap = numeric.every((column) => grid.form(row - 1, column) === Form.Empty)
    const lacksX = grid.form(row, numeric[0]) === Form.Empty && isValue(grid.form(row - 1, numeric[0]))
    const isFiner = echoes.some((echo) => echo.isFiner)
    // Where y is proportional to x, a match in the one column implies a match in the other.
    const isIndependent = echoes.some((echo) => Math.abs(echo.ratio / ratio - 1) > 1e-6)
    const isCertain =
      found.has(row - 1) ||
      (followsGap || lacksX
        ? isFiner || isIndependent || kind === 'sum' || row === bottom
        : kind === 'sum'
          ? isIndependent && row >= top + 4
          : isFiner && filled.length > 1)
    const isLoneSum = kind === 'sum' && numeric.length === 1 && row >= top + 4
    if (isCertain) found.add(row)
    else if (row === bottom && (isIndependent || isFiner || isLoneSum)) suspect = row
  }
  const sorted = (rows: Iterable<number>): number[] => [...new Set(rows)].sort((a, b) => a - b)
  const lastOnes = sorted(found).slice(-2 * FOOT)
  return { rows: sorted([...found, ...lastOnes.flatMap((row) => rowsAfter(grid, numeric, row, top, bottom))]), suspect }
}

import { mean, sum } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import { type Grid, isValue } from './grid'

const LABEL =
  /^(mean|average|avg|av|sum|totals?|median|min(imum)?|max(imum)?|std|st\.?\s?(dev|err)\w*|standard (dev|err)\w*|s\.?d|s\.?e\.?m?|variance|count|mittel(wert)?e?|durchschnitt|summe|gesamt|standardabw\w*|stabw|moyenne|somme|écart[- ]type|media|promedio|suma|gemiddelde|[Σ∑Ø⌀σ])(?![\p{L}\d])(?!\W*\d)/iu
/** Only this many rows at the foot are searched for a summary that has no label. */
const FOOT = 6

function hasLabel(grid: Grid, row: number, column: number): boolean {
  return grid.form(row, column) === Form.Text && LABEL.test(grid.text(row, column))
}

/** Whether a cell equals the sum or the mean of the cells above it, to the digits that it shows. */
function repeatsColumn(
  grid: Grid,
  column: number,
  top: number,
  row: number,
  skipped: ReadonlySet<number>
): 'sum' | 'mean' | undefined {
  const { forms, numbers } = grid.columns[column]
  const above = numbers.subarray(top, row).filter((_, n) => isValue(forms[top + n]) && !skipped.has(top + n))
  if (above.length < 3 || above.every((value) => value === above[0])) return undefined
  const decimals = /\.(\d+)$/.exec(String(numbers[row]))?.[1].length ?? 0
  const matches = (value: number): boolean =>
    Math.abs(value - numbers[row]) <= Math.min(0.51 * 10 ** -decimals + 1e-12 * Math.abs(value), 2e-3 * Math.abs(value))
  return matches(sum(above)) ? 'sum' : matches(mean(above)) ? 'mean' : undefined
}

/** Rows that hold a mean, a sum or the like: by their label, by a workbook's formula, or by their numbers. */
export function summaryRows(grid: Grid, numeric: readonly number[], top: number, bottom: number): number[] {
  const found = new Set<number>()
  const size = bottom - top + 1
  grid.columns.slice(0, numeric[numeric.length - 1]).forEach(({ forms }, column) => {
    const labelled: number[] = []
    for (
      let row = forms.indexOf(Form.Text, top + 1);
      row >= 0 && row <= bottom;
      row = forms.indexOf(Form.Text, row + 1)
    ) {
      const opensRow = grid.columns.slice(0, column).every((other) => other.forms[row] === Form.Empty)
      if (opensRow && hasLabel(grid, row, column)) labelled.push(row)
    }
    if (labelled.length <= 0.6 * size) labelled.forEach((row) => found.add(row))
  })
  // A running mean has such a formula on every row.
  if (grid.aggregates.size <= Math.min(FOOT, size / 2))
    for (const row of grid.aggregates)
      if (row > top && row <= bottom && !numeric.every((column) => isValue(grid.form(row, column)))) found.add(row)

  for (let row = Math.max(top + 3, bottom - FOOT); row <= bottom && size < 100_000; row++) {
    const filled = numeric.filter((column) => isValue(grid.form(row, column)))
    const kinds = filled.map((column) => repeatsColumn(grid, column, top, row, found))
    const isSetOff =
      filled[0] !== numeric[0] ||
      numeric.every((column) => grid.form(row - 1, column) === Form.Empty) ||
      grid.aggregates.has(row)
    if (kinds[0] && kinds.every((kind) => kind === kinds[0]) && (isSetOff || (filled.length > 1 && row >= top + 4)))
      found.add(row)
  }
  return [...found].sort((a, b) => a - b)
}

/** One uncertainty for a whole column, stated in its heading or in a row of its own: "± 0.05". */
import { Form, type NumberCell, parseNumberCell } from '@shared/table/cell'
import type { ImportedColumn, Note } from '@shared/table/table'
import { isUnit, unitFactor } from '@shared/table/units'
import { scaled } from './scaled'
import { type Grid, isValue } from '../grid'

export const OPENS_WITH_SIGN = /^(±|\+\/?-)/
const IN_HEADING = /(?:±|\+\/?-) ?(?![\d.,]+\*)(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?(?: ?[^\s()[\]/]+(?=[)\]]|$))?)/
/** In "U = 70 (±0.5) V" and "at 20 °C ± 1", the error is that of the number before it. */
const ENDS_IN_VALUE = /(?:([=≈:]) ?|^|\s)[-+−]?\d+([.,]\d+)? ?([^\s\d()[\]][^\s()[\]]*)?[\s([]*$/

function endsInValue(text: string): boolean {
  const [, sign, decimals, unit] = ENDS_IN_VALUE.exec(text) ?? []
  return Boolean(sign || decimals || (unit && isUnit(unit)))
}

/** "L (cm ± 0.1)" and "L (cm) ± 0.1" are both "L (cm)" with an error of 0.1. */
export function withoutError(heading: string): { text: string; error?: NumberCell } {
  const found = IN_HEADING.exec(heading)
  const error = found && found.index > 0 ? parseNumberCell(found[1]) : undefined
  if (!found || !error || endsInValue(heading.slice(0, found.index))) return { text: heading }
  const text = heading
    .replace(found[0], '')
    .replace(/[\s,;/]*(?=[)\]]|$)/g, '')
    .replace(/\s*(\(\)|\[\])/, '')
  return { text, error }
}

/** The one row from `top` on in which every number opens with ±, and those numbers by column. */
export function errorRowIn(grid: Grid, top: number): { row: number; errors: Map<number, NumberCell> } | undefined {
  const isSigned = (row: number, column: number): boolean => OPENS_WITH_SIGN.test(grid.text(row, column))
  const rows = new Set<number>()
  grid.columns.forEach(({ texts }, column) =>
    texts.forEach((text = '', row) => {
      if (rows.size < 2 && row >= top && OPENS_WITH_SIGN.test(text) && isValue(grid.form(row, column))) rows.add(row)
    })
  )
  const [row] = rows
  const columns = [...grid.columns.keys()].filter((column) => isValue(grid.form(row, column)))
  if (rows.size !== 1 || !columns.every((column) => isSigned(row, column))) return undefined
  const errors = new Map(
    columns.map((column) => {
      const { numbers, rich } = grid.columns[column]
      return [column, rich[row] ?? { value: numbers[row], form: Form.Plain }] as const
    })
  )
  return { row, errors }
}

/** Adds a column after the last for each stated error, unless its values have a column of errors already. */
export function withStatedErrors(
  columns: readonly ImportedColumn[],
  stated: ReadonlyMap<Float64Array, NumberCell>,
  notes: Note[]
): ImportedColumn[] {
  const added = columns.flatMap(({ name, unit, values }, errorOf) => {
    const error = stated.get(values)
    if (!error || columns[errorOf].errorOf !== undefined) return []
    const isRelative = error.unit === '%' && unit !== '%'
    const factor = isRelative ? 0.01 : error.unit && unit ? unitFactor(error.unit, unit) : 1
    const written = `±${error.value}${error.unit ? ` ${error.unit}` : ''}`
    if (factor === undefined || columns.some((other) => other.errorOf === errorOf)) {
      notes.push({
        message: `The ${written} that the file states for "${name}" was not used. Add it to the fit if it applies.`
      })
      return []
    }
    const title = `${name} uncertainty`
    notes.push({
      message: `The file states ${written} for "${name}". The error bars come from the added column "${title}".`
    })
    const sizeAt = (value: number): number =>
      Number.isNaN(value) ? NaN : scaled(error.value * (isRelative ? Math.abs(value) : 1), factor)
    return { name: title, unit, values: values.map(sizeAt), errorOf }
  })
  return [...columns, ...added]
}

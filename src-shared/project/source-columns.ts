/** How a column of uncertainties bears on the column that it belongs to. */
import { InputError } from '../input-error'
import { unitFactor } from '../table/units'
import {
  type Column,
  type Data,
  findColumn,
  hasNumbers,
  mainColumnId,
  type Project,
  type Source,
  variableColumnIds
} from './project'

/** A column of uncertainties in another unit than its values is converted, and one in % is relative. */
export function uncertaintyScale(
  errors: Column,
  measured: Column,
  isRelative = false
): { factor: number; isRelative: boolean } {
  if (errors.unit === '%' && (measured.unit !== '%' || isRelative)) return { factor: 0.01, isRelative: true }
  const factor = isRelative || !errors.unit || !measured.unit ? 1 : unitFactor(errors.unit, measured.unit)
  if (factor === undefined)
    throw new InputError(
      `The uncertainties "${errors.name}" are in ${errors.unit}, but "${measured.name}" is in ${measured.unit}. Choose another column, or give both the same unit.`
    )
  return { factor, isRelative }
}

/** A column of uncertainties with no number in it, as in a new table, counts only once it is filled in. */
export function isUnfilled(project: Project, { value, weights }: Source): boolean {
  const column = findColumn(project, weights ?? (typeof value === 'string' ? value : undefined))
  return column !== undefined && !hasNumbers(column)
}

export function measuredIdOf(data: Data, { axis, variable }: Source): string {
  const x = data.type === 'xy' && typeof data.x !== 'string' && variable ? data.x[variable] : variableColumnIds(data)[0]
  return axis === 'x' && x ? x : mainColumnId(data)
}

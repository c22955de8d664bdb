/** Columns that only complete the one before them: a ± and its number, a unit, the time of a date, AM or PM. */
import { Form } from '@shared/table/cell'
import { isUnit, unitFactor } from '@shared/table/units'
import { type Grid, isNumber } from '../grid'
import type { Layout } from '../layout/layout'

export type Role = 'sign' | 'uncertainty' | 'unit' | 'time' | 'half-day' | undefined

function holdsUnits(grid: Grid, rows: Uint32Array, column: number): boolean {
  const units = new Set<string>()
  for (const row of rows) {
    const text = grid.text(row, column)
    if (text && !units.has(text) && !isUnit(text)) return false
    if (text) units.add(text)
  }
  const [first] = units
  return [...units].every((unit) => unitFactor(unit, first) !== undefined)
}

/** One role for each of the layout's columns; undefined for a column that stands by itself. */
export function companionRoles(grid: Grid, { rows, columns, numeric }: Layout): Role[] {
  const roles: Role[] = []
  const firstFilled = (column: number): number => rows.find((row) => grid.form(row, column) !== Form.Empty) ?? rows[0]
  const isAll = (column: number, pattern: RegExp): boolean => rows.every((row) => pattern.test(grid.text(row, column)))
  const roleOf = (n: number): Role => {
    const [before, column] = [columns[n - 1], columns[n]]
    const [row, rowBefore] = [firstFilled(column), firstFilled(before)]
    const followsMoment = grid.form(rowBefore, before) === Form.Moment
    if (roles[n - 1] === 'sign') return 'uncertainty'
    if (numeric.includes(column)) {
      const followsDate = followsMoment && !grid.text(rowBefore, before).includes(':')
      return followsDate && grid.form(row, column) === Form.Moment && /^\d+:/.test(grid.text(row, column))
        ? 'time'
        : undefined
    }
    if (!numeric.includes(before)) return undefined
    if (followsMoment) return isAll(column, /^([ap]m)?$/i) ? 'half-day' : undefined
    if (numeric.includes(columns[n + 1]) && isAll(column, /^(±|\+\/?-|)$/)) return 'sign'
    return holdsUnits(grid, rows, column) ? 'unit' : undefined
  }
  columns.forEach((_, n) => roles.push(n > 0 ? roleOf(n) : undefined))
  return roles
}

/** Moves units that stand in a column of their own into the cells of their numbers. */
export function absorbUnits(grid: Grid, rows: Uint32Array, column: number, unitColumn: number): void {
  const { forms, numbers, rich } = grid.columns[column]
  for (const row of rows) {
    const unit = grid.text(row, unitColumn)
    if (unit && isNumber(forms[row])) rich[row] = { value: numbers[row], form: forms[row] as Form, unit, ...rich[row] }
  }
}

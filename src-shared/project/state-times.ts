/** Which column holds the times at which a state was measured, where a table has several. */
import { isMonotonic } from '../table/column-traits'
import { unitFactor } from '../table/units'
import { type Column, hasNumbers, isComputed } from './project'

/** "t", "t2", "tB", "t_B" and "Time B", up to the name of the state. */
const TIME = /^(?:t(?![\p{Ll}])|[Tt]ime|TIME|[Zz]eit|[Tt]emps|[Tt]iempo|[Tt]empo)[\s_]*/u

/** The importer numbers a heading that is repeated. */
const headingOf = ({ name }: Column): string => name.replace(/ \d+$/, '')

/** `x`, and the other columns that could take its place. */
export function timeColumns(columns: readonly Column[], x: Column): Column[] {
  const hasTimeUnit = ({ unit }: Column): boolean => unitFactor(unit, 's') !== undefined
  const isTime = (column: Column): boolean =>
    TIME.test(column.name)
      ? hasTimeUnit(column) || !column.unit
      : hasTimeUnit(column) && isMonotonic(column.values.filter(Number.isFinite))
  const isLikeX = (column: Column): boolean => headingOf(column) === headingOf(x) || (isTime(x) && isTime(column))
  return columns.filter(
    (column) => column === x || (!column.errorOf && !isComputed(column) && isLikeX(column) && hasNumbers(column))
  )
}

/** The time that is called after the state, or else the nearest to the left of its column. */
export function timeOf(
  state: string,
  column: Column,
  all: readonly Column[],
  times: readonly Column[],
  x: Column
): Column {
  const named = times.find(({ name }) => name.replace(TIME, '').replace(/^[([](.+)[)\]]$/, '$1') === state)
  const columns = all.filter((other) => !other.errorOf)
  const next = columns.at(columns.indexOf(x) + 1)
  // An x with no measurements of its own beside it, such as a corrected time, was chosen for all.
  const isForAll = !next || times.includes(next) || isComputed(x)
  const left = columns.slice(0, columns.indexOf(column)).filter((other) => times.includes(other))
  return (isComputed(x) ? x : named) ?? (isForAll ? undefined : left.at(-1)) ?? x
}

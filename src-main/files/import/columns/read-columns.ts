import type { ImportedColumn } from '@shared/table/table'
import type { Heading } from '../header/heading'
import type { Layout } from '../layout/layout'
import { holdsMoments, momentColumn, numberColumns, textColumn } from './columns'
import type { ColumnContext } from './context'
import { absorbUnits, type Role } from './companions'
import { withFractions } from './fractions'
import { listColumns } from './lists'
import { OPENS_WITH_SIGN } from './stated-errors'

/** Each of the layout's columns as text, time or numbers, joined with those that only complete it. */
export function readColumns(
  context: ColumnContext,
  layout: Layout,
  given: readonly Heading[],
  roles: readonly Role[],
  thousands: Map<number, number[]>
): ImportedColumn[] {
  const headings = given.map((heading) => ({ ...heading }))
  const columns: ImportedColumn[] = []
  for (let n = 0; n < layout.columns.length; n++) {
    const column = layout.columns[n]
    const heading = { ...headings[n], name: headings[n].name || `Column ${columns.length + 1}` }
    const lists = listColumns(context, column, heading)
    const withNumbers = lists ? undefined : withFractions(context, column, heading.name)
    if (lists) columns.push(...lists)
    else if (withNumbers)
      columns.push(...numberColumns({ ...context, grid: withNumbers }, column, heading, thousands.get(column) ?? []))
    else if (roles[n] === 'sign') headings[n + 1].name ||= `${columns[columns.length - 1].name} uncertainty`
    else if (!layout.numeric.includes(column)) columns.push(textColumn(context, column, heading))
    else if (holdsMoments(context, column)) {
      const time = roles[n + 1] === 'time' ? layout.columns[++n] : undefined
      const name = headings[n].name || heading.name
      const halfDay = roles[n + 1] === 'half-day' ? layout.columns[++n] : undefined
      columns.push(momentColumn(context, column, { ...heading, name }, { time, halfDay }))
    } else {
      const isError = !headings[n].name && n > 0 && OPENS_WITH_SIGN.test(context.grid.text(context.rows[0], column))
      if (isError) heading.name = `${columns[columns.length - 1].name} uncertainty`
      if (roles[n + 1] === 'unit' && /^(units?|einheit|unité|)$/i.test(headings[n + 1].name))
        absorbUnits(context.grid, context.rows, column, layout.columns[++n])
      columns.push(...numberColumns(context, column, heading, thousands.get(column) ?? []))
    }
  }
  return columns
}

/** Numbers repeated names from 2, remembering how far each has got so that a wide table stays quick. */
export function withUniqueNames(columns: readonly ImportedColumn[]): ImportedColumn[] {
  const taken = new Set<string>()
  const numbers = new Map<string, number>()
  return columns.map((column) => {
    let { name } = column
    while (taken.has(name)) {
      const number = (numbers.get(column.name) ?? 1) + 1
      numbers.set(column.name, number)
      name = `${column.name} ${number}`
    }
    taken.add(name)
    return { ...column, name }
  })
}

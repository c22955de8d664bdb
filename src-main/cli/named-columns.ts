/** A table's column from what the user typed: its name, or its number from 1. */
import { InputError } from '@shared/input-error'
import { repeatsOf } from '@shared/project/repeated-x'
import { type Column, hasNumbers, type Table } from '@shared/project/project'
import { nameKey } from '@shared/table/table'
import { didYouMean, listWords } from '@shared/words'

export function columnNamed({ columns }: Table, wanted: string): Column | undefined {
  const spellings = ({ name, unit }: Column): string[] =>
    [name, `${name}(${unit})`, `${name}[${unit}]`, `${name}/${unit}`, `${name}in${unit}`, name + unit].map(nameKey)
  // A header's comment mark is no part of a name.
  const alike = columns.filter((column) => spellings(column).includes(nameKey(wanted.replace(/^#(?=.)/, ''))))
  const exact = columns.find(({ name }) => name === wanted) ?? alike.find(({ name }) => wanted.startsWith(name))
  if (!exact && alike.length > 1)
    throw new InputError(
      `"${wanted}" could be the column ${alike.map(({ name }) => `"${name}"`).join(' or ')}. Write it exactly, or give its number.`
    )
  return exact ?? alike[0]
}

function columnCalled(table: Table, wanted: string): Column | undefined {
  const byNumber = (text: string): Column | undefined =>
    /^\d+$/.test(text) ? table.columns[Number(text) - 1] : undefined
  // "Column 2" also finds a column that has a name.
  return byNumber(wanted) ?? columnNamed(table, wanted) ?? byNumber(wanted.replace(/^column ?/i, ''))
}

/** It may hold text. */
export function requireAnyColumn(table: Table, wanted: string, option: string): Column {
  const names = table.columns.map(({ name }) => name)
  const column = columnCalled(table, wanted)
  if (!column)
    throw new InputError(
      `${option}: ${table.source?.path} has no column "${wanted}".${didYouMean(wanted, names)} Its columns are ${listWords(
        names.map((name, n) => `${n + 1} "${name}"`),
        30
      )}.`
    )
  return column
}

export function requireColumn(table: Table, wanted: string, option: string): Column {
  const column = requireAnyColumn(table, wanted, option)
  if (!hasNumbers(column))
    throw new InputError(`${option}: the column "${column.name}" holds no numbers. Choose another.`)
  return column
}

/** From one column to another, as in 2:10 or A1:H12, without uncertainties, text and repeats of the `variables`. */
function columnRange(table: Table, text: string, variables: readonly Column[]): Column[] | undefined {
  const colons = [...text.matchAll(/:|(?<=^\d+)-(?=\d+$)/g)].map(({ index }) => index)
  const ends = colons
    .map((at) => [text.slice(0, at), text.slice(at + 1)].flatMap((end) => columnCalled(table, end.trim()) ?? []))
    .find(({ length }) => length === 2)
  if (!ends) return undefined
  const [first, last] = ends.map((end) => table.columns.indexOf(end)).sort((a, b) => a - b)
  const taken = variables.flatMap((x) => repeatsOf(table, x))
  return table.columns
    .slice(first, last + 1)
    .filter((column) => !column.errorOf && hasNumbers(column) && !taken.includes(column))
}

/** Each text is a column, a range, or a list of those. A column's own name comes first, whatever it holds. */
export function requireColumns(
  table: Table,
  texts: readonly string[],
  option: string,
  variables: readonly Column[]
): Column[] {
  const parts = texts.flatMap((text) => (columnCalled(table, text) ? text : text.split(',').map((part) => part.trim())))
  const columns = parts.flatMap(
    (part) =>
      (columnCalled(table, part) ? undefined : columnRange(table, part, variables)) ??
      requireColumn(table, part, option)
  )
  if (columns.length === 0)
    throw new InputError(`${option}: ${texts.join(', ')} has no column of measured values. Choose others.`)
  return [...new Set(columns)]
}

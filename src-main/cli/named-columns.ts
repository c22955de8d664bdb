/** A table's column from what the user typed: its name, or its number from 1. */
import { InputError } from '@shared/input-error'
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

export function requireColumn(table: Table, wanted: string, option: string): Column {
  const names = table.columns.map(({ name }) => name)
  const byNumber = (text: string): Column | undefined =>
    /^\d+$/.test(text) ? table.columns[Number(text) - 1] : undefined
  // "Column 2" also finds a column that has a name.
  const column = byNumber(wanted) ?? columnNamed(table, wanted) ?? byNumber(wanted.replace(/^column ?/i, ''))
  if (!column)
    throw new InputError(
      `${option}: ${table.source?.path} has no column "${wanted}".${didYouMean(wanted, names)} Its columns are ${listWords(
        names.map((name, n) => `${n + 1} "${name}"`),
        30
      )}.`
    )
  if (!hasNumbers(column))
    throw new InputError(`${option}: the column "${column.name}" holds no numbers. Choose another.`)
  return column
}

/** GraphPad Prism's XML: tables of columns, each with subcolumns of replicates or of a mean and its scatter. */
import { InputError } from '@shared/input-error'
import type { ImportedColumn, Note } from '@shared/table/table'
import { listWords } from '@shared/words'
import { headingOf, statedTable, type Values, valuesOf } from './common/stated'
import { printedNumber, textOf } from './common/text'
import { childOf, childrenOf, descendantsOf, parseXml, textIn, type XmlElement } from './common/xml'
import type { DataFile, ReadContext, Sheet, StatedTable } from './reader'

/** The subcolumns after the first, by the table's XFormat or YFormat. Any other format has replicates. */
const ROLES = new Map(
  Object.entries({
    error: ['error'],
    SD: ['SD'],
    SDN: ['SD', 'N'],
    SE: ['SEM'],
    SEN: ['SEM', 'N'],
    CV: ['CV'],
    CVN: ['CV', 'N'],
    'low-high': ['plus', 'minus'],
    'upper-lower-limits': ['upper limit', 'lower limit']
  })
)
const UNCERTAINTIES = ['error', 'SD', 'SEM']
const REMARKS = new Map(
  Object.entries({
    SD: 'The error bars are the SD columns, the scatter of single values. The uncertainty of a mean is SD/√N.',
    CV: 'The CV columns were not taken as error bars. Compare them with Prism, which may store an SD where it shows a %CV.',
    plus: 'The table has a bar to each side of a value. Neither was taken as its uncertainty.',
    'upper limit': 'The table has limits to each side of a value. They were not taken as its uncertainty.'
  })
)

const isExcluded = ({ attributes }: XmlElement): boolean => attributes.Excluded === '1'
const cellsIn = (subcolumn: XmlElement | undefined): XmlElement[] => childrenOf(subcolumn, 'd')

function valuesIn(subcolumn: XmlElement | undefined): Values {
  const cellOf = (cell: XmlElement): number | string => printedNumber(textIn(cell)) ?? textIn(cell)
  return valuesOf(cellsIn(subcolumn).map((cell) => (isExcluded(cell) ? NaN : cellOf(cell))))
}

const isEmpty = ({ values, text }: Values): boolean => !text && values.every(Number.isNaN)

/** Adds the subcolumns to `columns`, and says in `excluded` which values were struck out. */
function addColumn(
  element: XmlElement,
  format: string,
  title: string,
  columns: ImportedColumn[],
  excluded: string[]
): void {
  const { name, unit } = headingOf(textIn(childOf(element, 'Title')) || title)
  const subcolumns = childrenOf(element, 'Subcolumn')
  const roles = ROLES.get(format)
  const first = columns.length
  for (const [n, subcolumn] of subcolumns.entries()) {
    const replicate = subcolumns.length > 1 ? String(n + 1) : ''
    const role = roles && n === 0 ? '' : (roles?.[n - 1] ?? replicate)
    const column: ImportedColumn = {
      name: `${name} ${role}`.trim(),
      unit: role === 'N' || role === 'CV' ? '' : unit,
      ...valuesIn(subcolumn)
    }
    for (const [row, cell] of cellsIn(subcolumn).entries())
      if (isExcluded(cell) && textIn(cell)) excluded.push(`${textIn(cell)} in row ${row + 1} of "${column.name}"`)
    if (UNCERTAINTIES.includes(role) && columns.length > first) column.errorOf = first
    if (!isEmpty(column)) columns.push(column)
  }
}

function tableOf(table: XmlElement): StatedTable {
  const { XFormat = '', YFormat = '' } = table.attributes
  const columns: ImportedColumn[] = []
  const excluded: string[] = []
  const titles = { name: 'Row title', unit: '', ...valuesIn(childOf(childOf(table, 'RowTitlesColumn'), 'Subcolumn')) }
  // The advanced column repeats x as it was typed, which for dates and times is text.
  const typedX = childOf(table, 'XAdvancedColumn')
  const x = childOf(table, 'XColumn') ?? typedX
  if (x) addColumn(x, XFormat, 'X', columns, excluded)
  const hasX = columns.length > 0
  if (!hasX && !isEmpty(titles)) columns.push(titles)
  for (const [n, y] of childrenOf(table, 'YColumn').entries()) addColumn(y, YFormat, `Y${n + 1}`, columns, excluded)
  if (hasX && !isEmpty(titles)) columns.push(titles)
  const notes: Note[] = []
  const dates = valuesIn(childOf(typedX, 'Subcolumn'))
  if (hasX && x !== typedX && dates.text) {
    columns.push({ name: `${columns[0].name} as typed`, unit: '', ...dates })
    notes.push({ message: `"${columns[0].name}" is the elapsed time, in the unit that the table has in Prism.` })
  }
  const remark = REMARKS.get(ROLES.get(YFormat)?.[0] ?? '')
  if (remark) notes.push({ message: remark })
  if (excluded.length > 0) notes.push({ message: `Excluded in Prism, and empty here: ${listWords(excluded)}.` })
  return statedTable(columns, notes)
}

export async function read(file: DataFile, context: ReadContext): Promise<Sheet[]> {
  const tables = descendantsOf(parseXml(await textOf(file, context)), 'Table', 'HugeTable')
  if (tables.length === 0)
    throw new InputError('it is a Prism file with no data table in its XML. In Prism, export the table as CSV.')
  return tables.map((table) => ({ name: textIn(childOf(table, 'Title')), contents: () => tableOf(table) }))
}

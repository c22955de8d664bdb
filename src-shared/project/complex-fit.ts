/** The first fit of a table that holds a complex value over a frequency. */
import { indicesWhere } from '../numeric/arrays'
import { isLogSpaced } from '../table/column-traits'
import { complexColumns } from '../table/complex-columns'
import { count } from '../words'
import { type Guess, guessFit, measuredColumns, newDataset } from './first-fit'
import { guessOnLiveTable } from './live/first-fit'
import type { Table, XyData } from './project'

/** How the columns of complex data are read. */
export function describeComplex({ columns }: Table, data: XyData): string {
  const secondId = data.yImag ?? data.phase
  const [first, second] = [data.y, secondId].map((id) => columns.find((column) => column.id === id)?.name)
  const polar = `modulus${data.decibel ? ' in dB' : ''} and the phase in ${data.radians ? 'radians' : 'degrees'}`
  const parts = data.phase === undefined ? 'real and the imaginary part' : polar
  const unused = columns.find(({ errorOf }) => errorOf === secondId)
  const remark = unused
    ? ` "${unused.name}" is not used: an uncertainty of complex data holds for both parts alike.`
    : ''
  return `"${first}" and "${second}" are fitted together, as the ${parts}.${remark}`
}

export function guessComplexFit(table: Table): Guess | undefined {
  const { columns } = table
  const measured = measuredColumns(table).map((column) => columns.indexOf(column))
  const found = complexColumns(columns, measured)
  if (!found) return undefined
  const { x, y, yImag, phase, ...form } = found
  const second = { [yImag === undefined ? 'phase' : 'yImag']: columns[yImag ?? phase ?? y].id }
  const data = { type: 'xy' as const, x: columns[x].id, y: columns[y].id, ...second, ...form }
  const isLog = yImag === undefined && isLogSpaced(columns[x].values)
  // Some instruments log the time before a sweep at the frequency 0.
  const { values } = columns[x]
  const idle = indicesWhere(values.length, (row) => values[row] === 0 && columns[y].values[row] === 0)
  const remark =
    idle.length > 0 ? ` The fit leaves out ${count(idle.length, 'row')} with no frequency and no value.` : ''
  return {
    dataset: { ...newDataset(table, data), ...(idle.length > 0 && { exclude: [...idle] }) },
    style: isLog ? { axes: { x: { log: true } } } : {},
    note: describeComplex(table, data) + remark
  }
}

/** What the window starts with. The command line fits both parts only when told to. */
export const guessInWindow = (table: Table): Guess | undefined =>
  guessOnLiveTable(table) ?? guessComplexFit(table) ?? guessFit(table)

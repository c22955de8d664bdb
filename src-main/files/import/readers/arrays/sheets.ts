/** From the arrays of a file to its sheets. */
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import type { ImportedColumn, ImportOptions, Note } from '@shared/table/table'
import { brief, listWords } from '@shared/words'
import { withNotes, withUnread } from '../common/sheets'
import { statedTable } from '../common/stated'
import type { Sheet, StatedTable } from '../reader'
import { columnsOf, dimensionsOf, MOST_SLICES, type Piece, piecesOf, sliceCount, widthOf } from './pieces'
import { tablesOf } from './tables'
import { type Inventory, lengthOf, type Variable } from './variable'

interface Laid {
  piece: Piece
  column: ImportedColumn
}

const X_NAME =
  /^(x|t|x_?(data|values?|axis)|times?|freq(uency|uencies|s)?|wave(length|number)s?|energy|q|channel|angle)([ _]|$)/i
const MOST_VALUES_SHOWN = 10
/** A matrix with more columns than this is more likely a picture than a table. */
const WIDEST_TABLE = 100

const isSingle = ({ shape, kind }: Variable): boolean => lengthOf(shape) === 1 && kind !== 'records'
const shapeOf = (variable: Variable): string => dimensionsOf(variable).join(' × ')

function isMonotonic(values: Float64Array): boolean {
  const direction = Math.sign(values[1] - values[0])
  return direction !== 0 && values.every((value, n) => n === 0 || Math.sign(value - values[n - 1]) === direction)
}

/** HDF5 and MATLAB's `save` sort by name, so that such an order says nothing about which is x. */
function xAmong(laid: readonly Laid[], mayReorder: boolean): Laid | undefined {
  const vectors = laid.filter(({ piece }) => piece.columns === 1 && piece.variable.kind === 'numbers')
  const axes = vectors.filter(({ piece }) => piece.variable.role === 'axis')
  const axis = axes.find(({ piece }) => piece.variable.dimension === 0) ?? axes[0]
  const names = laid.map(({ piece }) => piece.name)
  const isSorted = names.every((name, n) => n === 0 || names[n - 1] <= name)
  if (axis || !mayReorder || !isSorted) return axis
  const rising = vectors.filter(({ column, piece }) => isMonotonic(column.values) && piece.variable.role !== 'signal')
  return (
    rising.find(({ column }) => X_NAME.test(column.name)) ??
    vectors.find(({ column }) => /^x$/i.test(column.name)) ??
    (isMonotonic(laid[0].column.values) ? undefined : rising[0])
  )
}

function tableOf(pieces: readonly Piece[], mayReorder: boolean): StatedTable {
  const notes: Note[] = []
  const laid: Laid[] = []
  const failures: InputError[] = []
  for (const piece of pieces) {
    try {
      laid.push(...columnsOf(piece, notes).map((column) => ({ piece, column })))
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      failures.push(error)
      notes.push({ message: `"${piece.name}" was passed over: ${error.message}` })
    }
  }
  if (laid.length === 0) throw failures[0]
  const x = xAmong(laid, mayReorder)
  const rank = (entry: Laid): number => (entry === x ? 0 : entry.piece.variable.role === 'signal' ? 1 : 2)
  const ordered = [...laid].sort((a, b) => rank(a) - rank(b))
  const columns = ordered.map(({ piece, column }) => {
    const owners = ordered.filter(
      (other) => other.piece !== piece && other.piece.variable.errorNames?.includes(piece.name)
    )
    // One in another unit is left to be paired by its name, which converts it.
    const isError = owners.length === 1 && widthOf(piece) === 1 && [owners[0].column.unit, ''].includes(column.unit)
    return isError ? { ...column, errorOf: ordered.indexOf(owners[0]) } : column
  })
  const square = pieces.find(({ rows, columns }) => rows === columns)
  if (square && pieces.length > 1)
    notes.push({
      message: `"${square.name}" is square. Check that its rows, not its columns, go with the other arrays.`
    })
  const sideways = pieces.find(({ isTurned }) => isTurned)
  if (sideways)
    notes.push({
      message: `${sideways.name ? `"${sideways.name}"` : 'The array'} is ${shapeOf(sideways.variable)}. Its rows were read as columns.`,
      remedy: { label: 'Keep its rows', options: { quantitiesIn: 'columns' } }
    })
  return statedTable(columns, notes)
}

function nameOf(pieces: readonly Piece[]): string {
  const [{ group, slice }] = pieces
  const names = pieces.slice(0, 3).map(({ name }) => name)
  const own = names.join(', ') + (pieces.length > names.length ? ', …' : '')
  return [[...group, own].join('/'), slice].filter(Boolean).join(', ')
}

function singleValue(variable: Variable, n: number): string {
  const name = variable.path.join('/') || 'its only value'
  if (n >= MOST_VALUES_SHOWN || variable.width > 1) return name
  try {
    return `${name} = ${brief(variable.fields()[0].values[0], 10)}`
  } catch (error) {
    if (error instanceof InputError) return name
    throw error
  }
}

function tooLarge(variable: Variable): string | undefined {
  const [longest, next = 1] = dimensionsOf(variable).sort((a, b) => b - a)
  const isTooLarge = longest > LIMITS.rows || lengthOf(variable.shape) * variable.width > LIMITS.cells
  if (isTooLarge || next * variable.width > LIMITS.columns)
    return `at ${shapeOf(variable)}, it is past the limits of a table. Save the part that you need by itself.`
  if (sliceCount(variable) > MOST_SLICES)
    return `at ${shapeOf(variable)}, it is a stack of more than ${MOST_SLICES} tables. Save the slice that you need by itself.`
  return undefined
}

/** `keepsOrder` where the file's order is always the author's. */
export function sheetsOfArrays(inventory: Inventory, options: ImportOptions, keepsOrder = false): Sheet[] {
  const variables = inventory.variables.filter(({ shape, width }) => lengthOf(shape) * width > 0)
  const pieces = variables.flatMap((variable) => {
    const reason = tooLarge(variable)
    if (reason) inventory.passOver(variable.path, reason)
    return reason || isSingle(variable) ? [] : piecesOf(variable)
  })
  const tables = tablesOf(pieces, options.quantitiesIn === undefined)
  const hasSignal = (table: readonly Piece[]): boolean => table.some(({ variable }) => variable.role === 'signal')
  const isPicture = (table: readonly Piece[]): boolean => table.length === 1 && table[0].columns > WIDEST_TABLE
  const signals = tables.some(hasSignal)
  const sheets = tables.map((table) => ({
    name: nameOf(table),
    isHidden: signals ? !hasSignal(table) : isPicture(table),
    size: table[0].rows * table.reduce((sum, piece) => sum + (piece.variable.kind === 'words' ? 0 : widthOf(piece)), 0),
    contents: () => tableOf(table, !keepsOrder)
  }))
  const singles = variables.filter((variable) => isSingle(variable) && variable.kind === 'numbers').map(singleValue)
  if (sheets.length === 0 && inventory.unread.length === 0)
    throw new InputError(
      `it holds ${singles.length > 0 ? 'only single values, and ' : ''}no list or table of numbers. Save the measurements as arrays, or as CSV.`
    )
  const notes = singles.length > 0 ? [{ message: `Single values are not in the table: ${listWords(singles)}.` }] : []
  return withUnread(withNotes(sheets, notes), inventory.unread)
}

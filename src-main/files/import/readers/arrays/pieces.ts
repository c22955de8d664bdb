/** Lays an array out as columns. */
import { LIMITS } from '@shared/limits'
import { tabulate } from '@shared/numeric/arrays'
import type { ImportedColumn, Note } from '@shared/table/table'
import { headingOf, type Values } from '../common/stated'
import { lengthOf, type Variable } from './variable'

/** A vector, a matrix, or one matrix out of a stack. Element (row, column) is at `start + row·down + column·across`. */
export interface Piece {
  variable: Variable
  group: string[]
  name: string
  /** Such as "slice 2 of 5". */
  slice: string
  rows: number
  columns: number
  start: number
  down: number
  across: number
  isTurned: boolean
  columnNames?: string[]
}

export const MOST_SLICES = 100

/** Dimensions of size 1 make no difference. */
export const dimensionsOf = ({ shape }: Variable): number[] => shape.filter((size) => size !== 1)

/** The matrices are those that lie together in the file: the last two dimensions in C, the first two in Fortran. */
export function sliceCount(variable: Variable): number {
  const dimensions = dimensionsOf(variable)
  return lengthOf(variable.isColumnMajor ? dimensions.slice(2) : dimensions.slice(0, -2))
}

export function piecesOf(variable: Variable): Piece[] {
  const { path, isColumnMajor } = variable
  const dimensions = dimensionsOf(variable)
  const [rows = 1, columns = 1] = isColumnMajor ? dimensions : dimensions.slice(-2)
  const slices = sliceCount(variable)
  return Array.from({ length: slices }, (_, n) => ({
    variable,
    group: path.slice(0, -1),
    name: path.at(-1) ?? '',
    slice: slices > 1 ? `slice ${n + 1} of ${slices}` : '',
    rows,
    columns,
    start: n * rows * columns,
    down: isColumnMajor ? 1 : columns,
    across: isColumnMajor ? rows : 1,
    isTurned: false
  }))
}

export function turned(piece: Piece): Piece {
  const { rows, columns, down, across, isTurned } = piece
  return { ...piece, rows: columns, columns: rows, down: across, across: down, isTurned: !isTurned }
}

/** Arrays such as [x, y] have a few long rows. A nearly square one stays as it is. */
export function liesOnItsSide({ rows, columns }: Piece): boolean {
  return columns > rows && (rows === 2 || columns >= 2 * rows || columns > LIMITS.columns)
}

export const widthOf = ({ columns, variable }: Piece): number => columns * variable.width

function cut({ values, text }: Values, piece: Piece, column: number): Values {
  const indexOf = (row: number): number => piece.start + row * piece.down + column * piece.across
  if (values.length === piece.rows) return text ? { values, text } : { values }
  const picked = tabulate(piece.rows, (row) => values[indexOf(row)])
  const words: Record<number, string> = {}
  for (let row = 0; text && row < piece.rows; row++) if (text[indexOf(row)]) words[row] = text[indexOf(row)]
  return Object.keys(words).length > 0 ? { values: picked, text: words } : { values: picked }
}

export function columnsOf(piece: Piece, notes: Note[]): ImportedColumn[] {
  const fields = piece.variable.fields()
  for (const { member, remark } of fields)
    if (remark) notes.push({ message: `"${member || piece.name || 'The array'}" ${remark}` })
  return Array.from({ length: piece.columns }).flatMap((_, column) =>
    fields.map((field): ImportedColumn => {
      const given = piece.columnNames?.[column]
      const heading = headingOf(given ?? field.member ?? piece.name)
      const number = piece.columns > 1 && !given && (heading.name || field.part) ? column + 1 : ''
      return {
        name: [field.part, heading.name, number].filter(Boolean).join(' '),
        unit: field.unit ?? piece.variable.unit ?? heading.unit,
        ...cut(field, piece, column)
      }
    })
  )
}

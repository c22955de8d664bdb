/** Decides which arrays belong in one table: those of a group that are equally long. */
import { LIMITS } from '@shared/limits'
import { liesOnItsSide, type Piece, turned, widthOf } from './pieces'

const PLAIN_NAME = /^(values?|data)$/i
const NAMES_OF_COLUMNS = /^(col(umn)?_?(names|headers|labels|s)|names|labels|headers?|fields)$/i
/** A matrix is turned to match a shorter vector only if that has this many values, which is hardly chance. */
const LONG_ENOUGH = 10

const keyOf = (group: readonly string[]): string => JSON.stringify(group)

function byGroup(pieces: readonly Piece[]): Piece[][] {
  const groups = new Map<string, Piece[]>()
  for (const piece of pieces) {
    const key = keyOf(piece.group)
    const group = groups.get(key) ?? []
    group.push(piece)
    groups.set(key, group)
  }
  return [...groups.values()]
}

/** A vector that has a group to itself, as in time/values and signal/values, belongs with those of the next groups. */
function hoisted(group: Piece[]): Piece[] {
  const [piece] = group
  const parent = piece.group.at(-1)
  if (group.length > 1 || parent === undefined || piece.columns > 1 || piece.variable.role) return group
  const name = PLAIN_NAME.test(piece.name) ? parent : `${parent}/${piece.name}`
  return [{ ...piece, group: piece.group.slice(0, -1), name }]
}

/** A list of words beside a matrix may name its columns. pandas calls the two block0_items and block0_values. */
function withColumnNames(matrix: Piece, lists: readonly Piece[]): Piece | undefined {
  const list = lists.find(
    ({ name, rows }) =>
      (NAMES_OF_COLUMNS.test(name) || name === matrix.name.replace(/_values$/, '_items')) &&
      (rows === matrix.columns || (rows === matrix.rows && rows < matrix.columns))
  )
  if (!list) return undefined
  const [{ text = {} }] = list.variable.fields()
  const columnNames = Array.from({ length: list.rows }, (_, n) => text[n] ?? '')
  return { ...(list.rows === matrix.columns ? matrix : turned(matrix)), columnNames }
}

function upright(matrix: Piece, lengths: ReadonlySet<number>): Piece {
  const likely = liesOnItsSide(matrix) ? turned(matrix) : matrix
  const other = turned(likely)
  const fitsOther = lengths.has(other.rows) && other.rows >= LONG_ENOUGH && widthOf(other) < LIMITS.columns
  return fitsOther && !lengths.has(likely.rows) ? other : likely
}

function tablesOfGroup(group: readonly Piece[], mayTurn: boolean): Piece[][] {
  const isVector = ({ columns, variable }: Piece): boolean => columns === 1 && variable.kind !== 'records'
  const lengths = new Set(
    group.filter((piece) => isVector(piece) && piece.variable.kind === 'numbers').map(({ rows }) => rows)
  )
  const lists = group.filter(
    ({ name, variable }) => variable.kind === 'words' && (NAMES_OF_COLUMNS.test(name) || name.endsWith('_items'))
  )
  const tables: Piece[][] = []
  const open = new Map<number, { pieces: Piece[]; width: number }>()
  for (const stored of group) {
    const piece = stored.columns > 1 && mayTurn ? (withColumnNames(stored, lists) ?? upright(stored, lengths)) : stored
    const joins = lengths.has(piece.rows) && piece.variable.kind !== 'records' && !piece.slice
    const table = joins ? open.get(piece.rows) : undefined
    const width = (table?.width ?? 0) + widthOf(piece)
    if (table && width <= LIMITS.columns && width * piece.rows <= LIMITS.cells) {
      table.pieces.push(piece)
      table.width = width
      continue
    }
    const pieces = [piece]
    tables.push(pieces)
    if (joins) open.set(piece.rows, { pieces, width: widthOf(piece) })
  }
  return tables.filter((table) => table.some(({ variable }) => variable.kind !== 'words'))
}

export function tablesOf(pieces: readonly Piece[], mayTurn: boolean): Piece[][] {
  return byGroup(byGroup(pieces).flatMap(hoisted)).flatMap((group) => tablesOfGroup(group, mayTurn))
}

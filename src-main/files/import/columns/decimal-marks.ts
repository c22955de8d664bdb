/** Decides, for each column, whether the mark in a number such as 1,250 is a decimal one or groups thousands. */
import { Form } from '@shared/table/cell'
import type { ImportOptions, Note, SeparatorName } from '@shared/table/table'
import type { Grid } from '../grid'
import type { Layout } from '../layout/layout'

type Mark = 'point' | 'comma'

/** How often each form occurs in a column, and a row where it does. */
interface Tally {
  counts: number[]
  examples: number[]
  /** Whole numbers stand beside the ambiguous ones, and all are below 1000: as in 850, then 1,250. */
  hasHundreds: boolean
  /** A workbook stores the other cells as numbers, and they are far nearer to 1250 than to 1.25. */
  storesThousands: boolean
}

function tally(grid: Grid, rows: Uint32Array, column: number): Tally {
  const { forms, numbers, rich } = grid.columns[column]
  const [counts, examples] = [Array<number>(12).fill(0), Array<number>(12).fill(0)]
  let [largestPlain, smallestStored] = [0, Infinity]
  for (let n = 0; n < rows.length; n++) {
    const row = rows[n]
    if (counts[forms[row]]++ === 0) examples[forms[row]] = row
    if (forms[row] === Form.Plain) largestPlain = Math.max(largestPlain, Math.abs(numbers[row]))
    if (forms[row] === Form.Stored && numbers[row] !== 0)
      smallestStored = Math.min(smallestStored, Math.abs(numbers[row]))
  }
  for (let n = 0; n < rows.length && rich.length > 0; n++) {
    const form = rich[rows[n]]?.error?.form
    if (form !== undefined && counts[form]++ === 0) examples[form] = rows[n]
  }
  const typed = [Form.PointOrThousands, Form.CommaOrThousands].filter((form) => counts[form] > 0)
  const storesThousands =
    counts[Form.Stored] > 0 &&
    smallestStored < Infinity &&
    typed.every((form) => smallestStored > 30 * Math.abs(numbers[examples[form]]))
  return { counts, examples, hasHundreds: largestPlain >= 100 && largestPlain < 1000, storesThousands }
}

const proofs = ({ counts }: Tally): Record<Mark, number> => ({
  point: counts[Form.Point] + counts[Form.GroupedByCommas],
  comma: counts[Form.Comma] + counts[Form.GroupedByPoints]
})
const majority = ({ point, comma }: Record<Mark, number>): Mark | undefined =>
  point > comma ? 'point' : comma > point ? 'comma' : undefined
const other = (mark: Mark): Mark => (mark === 'point' ? 'comma' : 'point')
const DOUBTFUL = { point: Form.PointOrThousands, comma: Form.CommaOrThousands }

export interface Marks {
  /** For each numeric column, the ambiguous forms whose mark groups thousands. */
  thousands: Map<number, number[]>
  decimal?: Mark
  notes: Note[]
}

export function decideMarks(
  grid: Grid,
  { rows, numeric }: Pick<Layout, 'rows' | 'numeric'>,
  options: ImportOptions,
  separator?: SeparatorName
): Marks {
  const tallies = numeric.map((column) => tally(grid, rows, column))
  const proven = majority({
    point: tallies.reduce((total, each) => total + proofs(each).point, 0),
    comma: tallies.reduce((total, each) => total + proofs(each).comma, 0)
  })
  const notes = new Map<string, Note>()

  const groups = (each: Tally, column: number, mark: Mark): boolean => {
    if (each.counts[DOUBTFUL[mark]] === 0) return false
    if (options.decimal) return options.decimal !== mark
    const own = proofs(each)
    // Between comma separators a point is decimal, unless the numbers are quoted and prove otherwise.
    const known = own[mark] > 0 ? mark : (majority(own) ?? proven ?? (separator === 'comma' ? 'point' : undefined))
    const suggestsGroups =
      each.storesThousands ||
      (each.hasHundreds && (mark === 'comma' || separator === 'semicolon')) ||
      (each.counts[DOUBTFUL[other(mark)]] > 0 && mark === (separator === 'semicolon' ? 'point' : 'comma'))
    const isGrouping = known ? known !== mark : suggestsGroups
    const example = grid.text(each.examples[DOUBTFUL[mark]], column)
    if ((isGrouping || !known) && !notes.has(`${mark}${isGrouping}`)) {
      const [taken, rejected] = isGrouping
        ? ['a thousands mark', 'a decimal mark']
        : ['a decimal mark', 'a thousands mark']
      const decimal = isGrouping ? mark : other(mark)
      notes.set(`${mark}${isGrouping}`, {
        message: `The ${mark} in numbers such as ${example} was read as ${taken}, not as ${rejected}.`,
        remedy: { label: `Read it as ${rejected}`, options: { decimal } }
      })
    }
    return isGrouping
  }

  const thousands = new Map(
    numeric.map((column, n) => [
      column,
      (['point', 'comma'] as const).filter((mark) => groups(tallies[n], column, mark)).map((mark) => DOUBTFUL[mark])
    ])
  )
  const mixed = tallies.findIndex(({ counts }) => counts[Form.Point] > 0 && counts[Form.Comma] > 0)
  if (mixed >= 0) {
    const [withPoint, withComma] = [Form.Point, Form.Comma].map((form) =>
      grid.text(tallies[mixed].examples[form], numeric[mixed])
    )
    notes.set('mixed', {
      message: `One column mixes ${withPoint} and ${withComma}. Both the point and the comma were read as decimal marks.`
    })
  }
  return { thousands, decimal: options.decimal ?? proven, notes: [...notes.values()] }
}

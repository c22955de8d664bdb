import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { Form, isMissingMark, type NumberCell, parseNumberCell } from '@shared/table/cell'
import { grouped } from '@shared/words'
import { isMoment } from './moments'

export interface GridColumn {
  forms: Uint8Array
  /** Read only where the form is that of a number. */
  numbers: Float64Array
  /** Sparse: the text of every cell that is not a bare number. */
  texts: (string | undefined)[]
  /** Sparse: cells that hold a unit or an uncertainty beside their number. */
  rich: (NumberCell | undefined)[]
  /** The last row in which a workbook shows a stored fraction as a percentage. */
  lastFraction?: number
}

export interface Area {
  top: number
  bottom: number
  left: number
  right: number
}

const NEAR_NUMBER =
  /^(?:(?:about|approx\.?|ca\.?|[<>]=?|[~≈≤≥(]) ?)?[-+−]?[.,]?\d[\d.,]{0,30}(?:e[-+]?\d+)? ?[-?*!)kpnµμ]{0,2}$/i

export const isValue = (form: number): boolean => form >= Form.Plain && form <= Form.Moment

export const isNumber = (form: number): boolean => form >= Form.Plain && form <= Form.Stored

export function refuseSize(what: string): never {
  throw new InputError(`it has more than ${what}, which is the limit. Split it, or keep fewer rows or columns.`)
}

/** The cells of a file or sheet as they stand there, stored by column. Rows and columns count from 0. */
export class Grid {
  readonly columns: GridColumn[] = []
  /** Cells merged in a workbook. */
  merges: Area[] = []
  /** For a text file, the lines that hold words, as they were before being split. */
  readonly lines = new Map<number, string>()
  /** Rows that a comment mark opens. */
  readonly comments = new Set<number>()
  /** Rows in which a workbook's formula sums or averages a column. */
  readonly aggregates = new Set<number>()

  /** Rows that hold the results of a workbook's regression. */
  readonly regressions = new Set<number>()
  /** Rows with a formula that was left out, since it calculates from empty cells. */
  readonly idleRows: number[] = []

  /** How many of a workbook's formulas were saved without their result. */
  uncalculated = 0

  constructor(public rows: number) {
    if (rows > LIMITS.rows + 1000) refuseSize(`${grouped(LIMITS.rows)} rows`)
  }

  column(index: number): GridColumn {
    while (this.columns.length <= index) {
      if (this.columns.length >= LIMITS.columns) refuseSize(`${LIMITS.columns} columns`)
      if (this.rows * (this.columns.length + 1) > LIMITS.cells) refuseSize(`${grouped(LIMITS.cells)} cells`)
      this.columns.push({ forms: new Uint8Array(this.rows), numbers: new Float64Array(this.rows), texts: [], rich: [] })
    }
    return this.columns[index]
  }

  setNumber(row: number, index: number, value: number, form: Form): void {
    const column = this.columns[index] ?? this.column(index)
    column.numbers[row] = value
    column.forms[row] = form
  }

  setText(row: number, index: number, cell: string): void {
    const text = cell.trim()
    if (!text) return
    const column = this.column(index)
    if (isMoment(text)) column.forms[row] = Form.Moment
    else {
      const number = /\d|[０-９]/.test(text) ? parseNumberCell(text) : undefined
      column.forms[row] = number ? number.form : isMissingMark(text) ? Form.Missing : Form.Text
      if (number) column.numbers[row] = number.value
      if (number?.unit || number?.error) column.rich[row] = number
    }
    column.texts[row] = text
  }

  form(row: number, column: number): number {
    return this.columns[column]?.forms[row] ?? Form.Empty
  }

  text(row: number, column: number): string {
    const form = this.form(row, column)
    if (form === Form.Empty) return ''
    const { texts, numbers } = this.columns[column]
    const digits =
      form === Form.PointOrThousands || form === Form.CommaOrThousands ? numbers[row].toFixed(3) : String(numbers[row])
    return texts[row] ?? (form === Form.Comma || form === Form.CommaOrThousands ? digits.replace('.', ',') : digits)
  }

  /** Text that stands for a measurement without being a number: "<0.1", "about 5", "2.5?", "4.7k" or "1..5". */
  isNearNumber(row: number, column: number): boolean {
    return this.form(row, column) === Form.Text && NEAR_NUMBER.test(this.text(row, column))
  }

  rowTexts(row: number): string[] {
    return this.columns.map((_, column) => this.text(row, column))
  }

  /** Empties every cell outside the area, so that the others keep their numbering. */
  crop({ top, bottom, left, right }: Area, keptRow: number): void {
    this.columns.forEach(({ forms }, index) => {
      const kept = forms[keptRow]
      if (index < left || index > right) return void forms.fill(Form.Empty)
      forms.fill(Form.Empty, 0, top).fill(Form.Empty, bottom + 1)
      forms[keptRow] = kept
    })
    for (const row of this.lines.keys())
      if (left > 0 || right < this.columns.length - 1 || row < top) this.lines.delete(row)
  }
}

import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { Form, isMissingMark, type NumberCell, parseNumberCell } from '@shared/table/cell'
import { grouped } from '@shared/words'
import type { Area } from '@shared/table/area'
import { isMoment } from './columns/moments'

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
  /** Sparse: the cells that a workbook calculates. */
  formulas: (Formula | undefined)[]
}

/** What a workbook's formula does. */
export interface Formula {
  /** It takes a mean, a sum or a regression of the rows above. */
  isSummary: boolean
  /** The other columns of the sheet that it reads in its own row. None for a counter, or for typed arithmetic. */
  inputs: readonly number[]
}

/** Headers and notes do not count towards a limit. */
const SPARE_ROWS = 1000

const NEAR_NUMBER =
  /^(?:(?:about|approx\.?|ca\.?|[<>]=?|[~≈≤≥(]) ?)?[-+−]?[.,]?\d[\d.,]{0,30}(?:e[-+]?\d+)? ?[-?*!)kpnµμ]{0,2}$/i

const OUT_OF_RANGE = /^(OVRFLW|OVER(FLOW)?|OVL?D|O\.?L\.?|UNDER)$/

export const isValue = (form: number): boolean => form >= Form.Plain && form <= Form.Moment

export const isNumber = (form: number): boolean => form >= Form.Plain && form <= Form.Stored

export function refuseSize(what: string): never {
  throw new InputError(`it has more than ${what}, which is the limit. Split it, or keep fewer rows or columns.`)
}

/**
 * The cells of a file or sheet as they stand there, stored by column. Rows and columns count from 0.
 * A part of a sheet keeps the sheet's row numbers, and counts its columns from its own first.
 */
export class Grid {
  /** The first row. `rows` is one past the last. */
  readonly top: number = 0
  /** The sheet's column that is the first here. */
  readonly left: number = 0
  readonly columns: GridColumn[] = []
  /** Cells merged in a workbook. */
  merges: Area[] = []
  /** For a text file, the lines that hold words, as they were before being split. A comment mark is blanked. */
  readonly lines = new Map<number, string>()
  /** Rows that a comment mark opens. */
  readonly comments = new Set<number>()
  /** Rows with a formula that was left out, since it calculates from empty cells. */
  readonly idleRows: number[] = []

  /** How many of a workbook's formulas were saved without their result. */
  uncalculated = 0

  constructor(public rows: number) {
    if (rows > LIMITS.rows + SPARE_ROWS) refuseSize(`${grouped(LIMITS.rows)} rows`)
  }

  column(index: number): GridColumn {
    while (this.columns.length <= index) {
      if (this.columns.length >= LIMITS.columns) refuseSize(`${LIMITS.columns} columns`)
      if ((this.rows - SPARE_ROWS) * (this.columns.length + 1) > LIMITS.cells)
        refuseSize(`${grouped(LIMITS.cells)} cells`)
      this.columns.push({
        forms: new Uint8Array(this.rows),
        numbers: new Float64Array(this.rows),
        texts: [],
        rich: [],
        formulas: []
      })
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
    if (row < this.top || row >= this.rows) return Form.Empty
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

  /** Text that stands for a measurement without being a number: "<0.1", "about 5", "2.5?", "4.7k", "1..5" or "OVER". */
  isNearNumber(row: number, column: number): boolean {
    if (this.form(row, column) !== Form.Text) return false
    const text = this.text(row, column)
    return NEAR_NUMBER.test(text) || OUT_OF_RANGE.test(text)
  }

  /** Text that stands for no measurement. */
  isWord(row: number, column: number): boolean {
    return this.form(row, column) === Form.Text && !this.isNearNumber(row, column)
  }

  rowTexts(row: number): string[] {
    return this.columns.map((_, column) => this.text(row, column))
  }

  /** In the sheet's rows and columns. */
  get area(): Area {
    return { top: this.top, bottom: this.rows - 1, left: this.left, right: this.left + this.columns.length - 1 }
  }

  private changed(fields: Partial<Grid>): Grid {
    return Object.assign(new Grid(0), this, fields)
  }

  /** The cells within some of the sheet's rows and columns. None is copied. */
  part(bounds: Partial<Area>): Grid {
    const own = this.area
    const area = { ...own, ...bounds }
    const left = Math.max(own.left, area.left)
    const columns = this.columns.slice(left - own.left, Math.max(0, area.right - own.left + 1))
    return this.changed({
      top: Math.max(own.top, area.top),
      rows: Math.min(own.bottom, area.bottom) + 1,
      left,
      columns,
      lines: columns.length === this.columns.length ? this.lines : new Map()
    })
  }

  /** The same columns, from a higher row on. */
  reachingUp(top: number): Grid {
    return top >= this.top ? this : this.changed({ top })
  }

  /** A copy in which `edit` has changed the forms and texts of some cells. */
  edited(edit: (column: GridColumn, index: number) => void): Grid {
    const columns = this.columns.map((column) => ({
      ...column,
      forms: column.forms.slice(),
      texts: column.texts.slice()
    }))
    columns.forEach(edit)
    return this.changed({ columns })
  }

  withoutRow(row: number): Grid {
    return this.edited(({ forms }) => forms.fill(Form.Empty, row, row + 1))
  }
}

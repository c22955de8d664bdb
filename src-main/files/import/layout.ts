/** Finds the table in a grid: which rows are measurements, and which columns belong to them. */
import { indicesWhere } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import { columnLetters, type ImportOptions, type Note } from '@shared/table/table'
import { listRows, listWords } from '@shared/words'
import { type Grid, isValue } from './grid'
import { summaryRows } from './summary-rows'

export interface Layout {
  rows: Uint32Array
  /** The columns of numbers, and those of text among them, from left to right. */
  columns: number[]
  numeric: number[]
  notes: Note[]
}

/** Rows `top` to `bottom`, with no row of words alone between them. */
interface Block {
  top: number
  bottom: number
  weight: number
}

const MOST_ROWS_IN_BREAK = 6

class Finder {
  private readonly values: Uint16Array
  private readonly words: Uint16Array
  private readonly filled: Uint16Array
  private readonly notes: Note[] = []
  private numeric: number[] = []

  constructor(
    private readonly grid: Grid,
    private readonly options: ImportOptions
  ) {
    ;[this.values, this.words, this.filled] = [0, 1, 2].map(() => new Uint16Array(grid.rows))
    for (const { forms } of grid.columns) {
      for (let row = options.headerRow ?? 0; row < grid.rows; row++) {
        if (forms[row] === Form.Empty) continue
        this.filled[row]++
        if (isValue(forms[row])) this.values[row]++
        else if (forms[row] === Form.Text) this.words[row]++
      }
    }
    for (const row of grid.comments) this.values[row] = this.words[row] = this.filled[row] = 0
  }

  private blocks(): Block[] {
    const blocks: Block[] = []
    let open: Block | undefined
    for (let row = 0; row < this.grid.rows; row++) {
      if (this.values[row] > 0) {
        if (!open) blocks.push((open = { top: row, bottom: row, weight: 0 }))
        open.bottom = row
        // Settings come as a word and a number; measurements mostly as numbers alone.
        open.weight += this.words[row] > 0 ? this.values[row] / 3 : this.values[row]
      } else if (this.words[row] > 0) open = undefined
    }
    return blocks
  }

  private countIn(column: number, { top, bottom }: Pick<Block, 'top' | 'bottom'>): { values: number; words: number } {
    const { forms } = this.grid.columns[column]
    let [values, words] = [0, 0]
    for (let row = top; row <= bottom; row++) {
      if (this.filled[row] === 0) continue
      if (isValue(forms[row])) values++
      else if (forms[row] === Form.Text) words++
    }
    return { values, words }
  }

  private numericIn(block: Pick<Block, 'top' | 'bottom'>): number[] {
    return indicesWhere(this.grid.columns.length, (column) => {
      const { values, words } = this.countIn(column, block)
      return values > 0 && values >= words
    })
  }

  private countOver(row: number, test: (form: number) => boolean): number {
    return this.numeric.filter((column) => test(this.grid.form(row, column))).length
  }

  private isHeading(row: number): boolean {
    return (
      this.values[row] === 0 &&
      this.countOver(row, (form) => form === Form.Text) >=
        Math.max(Math.min(2, this.numeric.length), this.numeric.length / 2)
    )
  }

  /** A row at the edge of a block that belongs to the settings, the header or a footer. */
  private isForeign(row: number, inward: 1 | -1): boolean {
    const [values, words] = [this.countOver(row, isValue), this.countOver(row, (form) => form === Form.Text)]
    if (values === 0) return true
    if (inward === 1 && this.options.headerRow !== undefined) return false
    const isUnderHeading = inward === 1 && row > 0 && this.isHeading(row - 1)
    if (words > 0) return this.grid.form(row, this.numeric[0]) === Form.Text || (inward === 1 && !isUnderHeading)
    // A lone number above the table is a count of its rows; one set off below it is a side calculation.
    const isLone = values === 1 && this.countOver(row + inward, isValue) !== 1 && this.numeric.length > 1
    return isLone && (inward === 1 ? !isUnderHeading && this.filled[row] === 1 : this.filled[row - 1] === 0)
  }

  /** Where the words of settings stand to the left of their numbers, on some rows only and apart from the table. */
  private settingsColumns(block: Block, rows: number): number[] {
    const counts = this.grid.columns.map((_, column) => this.countIn(column, block))
    const groups: number[][] = [[]]
    counts.forEach(({ values, words }, column) =>
      values + words > 0 ? groups[groups.length - 1].push(column) : groups.push([])
    )
    const isSettings = (group: number[]): boolean => {
      const [label] = group
      const most = Math.max(...group.map((column) => counts[column].values))
      return group.length <= 3 && counts[label].values === 0 && counts[label].words >= most && most < rows
    }
    const parts = groups.filter((group) => group.length > 0)
    return parts.every(isSettings) ? [] : parts.filter(isSettings).flat()
  }

  private trim(block: Block): Block {
    const trimmed = { ...block }
    while (trimmed.top < trimmed.bottom && this.isForeign(trimmed.top, 1)) trimmed.top++
    while (trimmed.bottom > trimmed.top && this.isForeign(trimmed.bottom, -1)) trimmed.bottom--
    return trimmed
  }

  private headingsAbove(row: number): string[] {
    const rows = Array.from({ length: MOST_ROWS_IN_BREAK }, (_, n) => row - 1 - n).filter((above) => above >= 0)
    const end = rows.findIndex((above) => this.values[above] > 0)
    return rows
      .slice(0, end < 0 ? undefined : end)
      .filter((above) => this.isHeading(above))
      .map((above) => this.grid.rowTexts(above).join('\t'))
  }

  /** A remark or a repeated header interrupts a table; another header starts another one. */
  private continues(upper: Block, lower: Block, firstTop: number, newcomer: Block): boolean {
    const breakRows = indicesWhere(lower.top - upper.bottom - 1, (n) => this.filled[upper.bottom + 1 + n] > 0).length
    const [own, repeated] = [this.headingsAbove(firstTop), this.headingsAbove(lower.top)]
    const isAlike =
      this.numericIn(newcomer).join() === this.numeric.join() &&
      !this.isForeign(newcomer === lower ? lower.top : upper.bottom, -1)
    const isRemark = this.numeric.length === 1 && breakRows === 1 && own.length > 0 && newcomer.bottom > newcomer.top
    return (
      isAlike && breakRows <= MOST_ROWS_IN_BREAK && (isRemark || repeated.every((heading) => own.includes(heading)))
    )
  }

  private noteOtherTables(others: readonly Block[], main: Block): void {
    for (const block of others
      .filter(({ weight, top, bottom }) => bottom - top >= 2 && weight >= bottom - top + 1 && weight > main.weight / 20)
      .slice(0, 5)) {
      let top = block.top
      while (top > 0 && block.top - top < 3 && this.words[top - 1] > 0 && this.values[top - 1] === 0) top--
      const range = `A${top + 1}:${columnLetters(this.grid.columns.length - 1)}${block.bottom + 1}`
      this.notes.push({
        message: `Rows ${block.top + 1} to ${block.bottom + 1} hold more numbers, under another heading, and were left out (range ${range}).`,
        remedy: { label: 'Open those instead', options: { range } }
      })
    }
  }

  private mainBlock(): Block | undefined {
    const blocks = this.blocks()
    if (blocks.length === 0) return undefined
    let first = blocks.reduce((best, block, n) => (block.weight > blocks[best].weight ? n : best), 0)
    let last = first
    this.numeric = this.numericIn(blocks[first])
    while (first > 0 && this.continues(blocks[first - 1], blocks[first], blocks[first - 1].top, blocks[first - 1]))
      first--
    while (
      last + 1 < blocks.length &&
      this.continues(blocks[last], blocks[last + 1], blocks[first].top, blocks[last + 1])
    )
      last++
    const main = { top: blocks[first].top, bottom: blocks[last].bottom, weight: blocks[first].weight }
    this.noteOtherTables([...blocks.slice(0, first), ...blocks.slice(last + 1)], main)
    return main
  }

  private noteLeftOut(rows: readonly number[], reason: string, remedy?: Note['remedy']): void {
    if (rows.length === 0) return
    const example = this.grid.rowTexts(rows[0]).filter(Boolean).join(' ').slice(0, 40)
    this.notes.push({
      message: `Left out ${listRows(rows)} of the file ("${example}"): ${reason}.`,
      ...(remedy && { remedy })
    })
  }

  find(): Layout | undefined {
    const whole = this.mainBlock()
    if (!whole) return undefined
    const rowsWithValues = this.values
      .subarray(whole.top, whole.bottom + 1)
      .reduce((total, values) => total + Number(values > 0), 0)
    const settings = this.settingsColumns(
      this.trim(whole),
      Math.min(rowsWithValues, Math.max(...this.numeric.map((column) => this.countIn(column, this.trim(whole)).values)))
    )
    const numericWithin = (block: Block): number[] =>
      this.numericIn(block).filter((column) => !settings.includes(column))
    this.numeric = numericWithin(whole)
    if (this.numeric.length === 0) return undefined
    const block = this.trim(whole)
    this.numeric = numericWithin(block)
    if (this.numeric.length === 0) return undefined

    const { keepSummaryRows } = this.options
    const summaries = summaryRows(this.grid, this.numeric, block.top, whole.bottom)
    const bottom = keepSummaryRows ? Math.max(block.bottom, ...summaries) : block.bottom
    const skipped = new Set(keepSummaryRows ? [] : summaries)
    const rows = new Uint32Array(bottom - block.top + 1)
    const remarks: number[] = []
    let size = 0
    for (let row = block.top; row <= whole.bottom; row++) {
      if (this.filled[row] === 0 || (skipped.size > 0 && skipped.has(row))) continue
      const isData =
        this.values[row] === this.filled[row] && settings.length === 0
          ? true
          : this.countOver(row, (form) => isValue(form) || form === Form.Missing) > 0 &&
            (this.values[row] > 0 || this.words[row] === 0)
      if (isData && row <= bottom) rows[size++] = row
      else if (settings.every((column) => this.grid.form(row, column) === Form.Empty)) remarks.push(row)
    }
    this.noteLeftOut([...skipped], 'a mean or sum is no measurement', {
      label: 'Keep them',
      options: { keepSummaryRows: true }
    })
    this.noteLeftOut(remarks, 'a remark, a heading or a side calculation')
    const above = block.top - 1
    if (above >= whole.top && this.words[above] === 0 && this.values[above] > 0)
      this.noteLeftOut([above], 'a lone number above the table', {
        label: 'Keep it',
        options: { headerRow: 0, range: `A${above + 1}:${columnLetters(this.grid.columns.length - 1)}${bottom + 1}` }
      })
    if (settings.some((column) => this.countIn(column, block).values > 0)) {
      this.notes.push({
        message: `Left out the settings beside the table, in column${settings.length > 1 ? 's' : ''} ${listWords(settings.map(columnLetters))}.`
      })
    }
    const kept = rows.subarray(0, size)
    const columns = indicesWhere(
      this.grid.columns.length,
      (column) => !settings.includes(column) && kept.some((row) => this.grid.form(row, column) !== Form.Empty)
    )
    return size > 0
      ? { rows: kept, columns, numeric: this.numeric.filter((column) => columns.includes(column)), notes: this.notes }
      : undefined
  }
}

/** Undefined where the grid holds no numbers. */
export function findLayout(grid: Grid, options: ImportOptions): Layout | undefined {
  return new Finder(grid, options).find()
}

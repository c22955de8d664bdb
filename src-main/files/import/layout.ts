/** Finds the table in a grid: which rows are measurements, and which columns belong to them. */
import { indicesWhere } from '@shared/numeric/arrays'
import { Form } from '@shared/table/cell'
import { columnLetters, type ImportOptions, type Note } from '@shared/table/table'
import { listWords } from '@shared/words'
import { type Grid, isNumber, isValue } from './grid'
import { leftOutNote, quoteRow, rangeOfRows } from './left-out'
import { isNumericHeader } from './numeric-header'
import { continuesSteps, hasSummaryLabel, summaryRows } from './summary-rows'

export interface Layout {
  rows: Uint32Array
  /** The columns of numbers, and those of text among them, from left to right. */
  columns: number[]
  numeric: number[]
  /** Rows with numbers just above the table that are not part of it: settings, or the header. */
  above: number[]
  /** The row of names, counted from 1, where they are numbers. */
  headerRow?: number
  notes: Note[]
}

/** Rows `top` to `bottom`, with no row of words alone between them. */
interface Block {
  top: number
  bottom: number
  weight: number
  isHeaded: boolean
}

interface Count {
  values: number
  words: number
}

const MOST_ROWS_IN_BREAK = 6
const LONG_BLOCK = 1000

class Finder {
  private readonly values: Uint16Array
  private readonly words: Uint16Array
  private readonly filled: Uint16Array
  private readonly notes: Note[] = []
  /** A long block is asked about several times. */
  private readonly counts = new Map<string, Count>()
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
        if (!open)
          blocks.push((open = { top: row, bottom: row, weight: 0, isHeaded: row > 0 && this.words[row - 1] > 1 }))
        open.bottom = row
        // Settings come as a word and a number; measurements mostly as numbers alone.
        const isSetting = !open.isHeaded && this.values[row] === 1 && this.grid.form(row, 0) === Form.Text
        open.weight += this.values[row] / (this.words[row] === 0 ? 1 : isSetting ? 20 : 3)
      } else if (this.words[row] > 0) open = undefined
    }
    return blocks
  }

  private countIn(column: number, { top, bottom }: Pick<Block, 'top' | 'bottom'>): Count {
    const { forms } = this.grid.columns[column]
    const key = `${column} ${top} ${bottom}`
    const known = this.counts.get(key)
    if (known) return known
    let [values, words] = [0, 0]
    for (let row = top; row <= bottom; row++) {
      if (this.filled[row] === 0) continue
      if (isValue(forms[row])) values++
      else if (forms[row] === Form.Text) words++
    }
    if (bottom - top > LONG_BLOCK) this.counts.set(key, { values, words })
    return { values, words }
  }

  private numericIn(block: Pick<Block, 'top' | 'bottom'>): number[] {
    return indicesWhere(this.grid.columns.length, (column) => {
      const { values, words } = this.countIn(column, block)
      if (values === 0 || values >= words) return values > 0
      let near = 0
      for (let row = block.top; row <= block.bottom; row++) near += Number(this.grid.isNearNumber(row, column))
      return values + near >= words - near
    })
  }

  private countOver(row: number, test: (form: number) => boolean): number {
    return this.numeric.filter((column) => test(this.grid.form(row, column))).length
  }

  /** The nearest row above that is not blank, or −1. */
  private rowAbove(row: number): number {
    let above = row - 1
    while (above >= 0 && this.grid.columns.every(({ forms }) => forms[above] === Form.Empty)) above--
    return above
  }

  /** A row that has no number, but stands for measurements: "NaN" or "<0.1". Dashes may be a rule, or units. */
  private isPlaceholder(row: number): boolean {
    const { grid } = this
    const marks = this.numeric.filter(
      (column) =>
        grid.isNearNumber(row, column) ||
        (grid.form(row, column) === Form.Missing && /\p{L}/u.test(grid.text(row, column)))
    )
    return marks.length > 0 && marks.length === this.filled[row] && marks.length === this.numeric.length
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
    const { grid, numeric } = this
    const values = this.countOver(row, isValue)
    const words = numeric.filter((column) => grid.form(row, column) === Form.Text && !grid.isNearNumber(row, column))
    if (values === 0) return true
    if (inward === 1 && this.options.headerRow !== undefined) return false
    const isUnderHeading = inward === 1 && this.isHeading(this.rowAbove(row))
    if (words[0] === numeric[0]) return true
    if (inward === 1 && !isUnderHeading) {
      let next = row + 1
      while (next < grid.rows && this.values[next] === 0) next++
      // The day of the measurement, written above columns of plain numbers.
      const isDate = grid.form(row, numeric[0]) === Form.Moment && isNumber(grid.form(next, numeric[0]))
      // Programs open a table with its size, as in "100 3".
      const isSize =
        this.filled[row] < this.values[next] &&
        numeric.every((column, n) => grid.form(row, column) === (n < values ? Form.Plain : Form.Empty)) &&
        grid.form(next, numeric[0]) !== Form.Plain &&
        !continuesSteps(grid, numeric[0], row, 1)
      if (isDate || isSize || words.length > values) return true
    }
    if (words.length > 0) return false
    // A lone number above the table is a count of its rows; one set off below it is a side calculation.
    const isLone = values === 1 && this.countOver(row + inward, isValue) !== 1 && numeric.length > 1
    const isApart = inward === 1 ? !isUnderHeading && this.filled[row] === 1 : this.filled[row - 1] === 0
    return isLone && isApart && !continuesSteps(grid, numeric[0], row, inward)
  }

  /** Where the words of settings stand to the left of their numbers, on some rows only and apart from the table. */
  private settingsColumns(block: Block): number[] {
    const counts = this.grid.columns.map((_, column) => this.countIn(column, block))
    const groups: number[][] = [[]]
    counts.forEach(({ values, words }, column) =>
      values + words > 0 ? groups[groups.length - 1].push(column) : groups.push([])
    )
    const parts = groups.filter((group) => group.length > 0)
    const longest = (group: number[]): number => Math.max(0, ...group.map((column) => counts[column].values))
    const isLabelled = (group: number[]): boolean =>
      group.length <= 3 && counts[group[0]].values === 0 && counts[group[0]].words >= longest(group)
    const rows = longest(parts.filter((group) => !isLabelled(group)).flat())
    // Labelled numbers that run past the table are a table themselves if they have a heading.
    const isSettings = (group: number[]): boolean =>
      isLabelled(group) &&
      (longest(group) < rows ||
        (rows > 1 && longest(group) > rows && this.grid.form(block.top - 1, group[1]) !== Form.Text))
    return parts.filter(isSettings).flat()
  }

  private trim(block: Block): Block {
    const trimmed = { ...block }
    while (trimmed.top < trimmed.bottom && this.isForeign(trimmed.top, 1)) trimmed.top++
    while (trimmed.bottom > trimmed.top && this.isForeign(trimmed.bottom, -1)) trimmed.bottom--
    return trimmed
  }

  /** "error, error" is a failed reading, not a heading. */
  private repeatsOneWord(row: number): boolean {
    return this.numeric.length > 1 && new Set(this.numeric.map((column) => this.grid.text(row, column))).size === 1
  }

  private headingsAbove(row: number): string[] {
    const rows = Array.from({ length: MOST_ROWS_IN_BREAK }, (_, n) => row - 1 - n).filter((above) => above >= 0)
    const end = rows.findIndex((above) => this.values[above] > 0)
    return rows
      .slice(0, end < 0 ? undefined : end)
      .filter((above) => this.isHeading(above) && !this.repeatsOneWord(above))
      .map((above) => this.grid.rowTexts(above).join('\t'))
  }

  /** A remark or a repeated header interrupts a table; another header starts another one. */
  private continues(upper: Block, lower: Block, firstTop: number, newcomer: Block): boolean {
    const breakRows = indicesWhere(lower.top - upper.bottom - 1, (n) => this.filled[upper.bottom + 1 + n] > 0).length
    const [own, repeated] = [this.headingsAbove(firstTop), this.headingsAbove(lower.top)]
    const isLabelled = (row: number): boolean => this.numeric[0] > 0 && this.grid.form(row, 0) === Form.Text
    const isAlike =
      (this.numeric.length > 1 || isLabelled(upper.bottom) === isLabelled(lower.top)) &&
      this.numericIn(newcomer).join() === this.numeric.join() &&
      !this.isForeign(newcomer === lower ? lower.top : upper.bottom, -1)
    // In a single column, a word with no gap around it is a failed reading, unless it follows a lone count.
    const [column] = this.numeric
    const isCount =
      newcomer === upper && upper.top === upper.bottom && Number.isInteger(this.grid.columns[column].numbers[upper.top])
    const isRemark =
      this.numeric.length === 1 &&
      breakRows === lower.top - upper.bottom - 1 &&
      !isCount &&
      !hasSummaryLabel(this.grid, lower.top - 1, column)
    return (
      isAlike && breakRows <= MOST_ROWS_IN_BREAK && (isRemark || repeated.every((heading) => own.includes(heading)))
    )
  }

  private noteOtherTables(others: readonly Block[], main: Block): void {
    const tables = others
      .filter(({ weight, top, bottom, isHeaded }) => {
        const isNumbers = weight >= bottom - top + 1
        return top > main.bottom
          ? bottom > top && (isNumbers || isHeaded)
          : bottom > top && (isNumbers || (isHeaded && weight > main.weight / 4))
      })
      .sort((a, b) => b.weight - a.weight)
      .slice(0, 5)
    for (const block of tables) {
      let top = block.top
      while (top > 0 && block.top - top < 3 && this.words[top - 1] > 0 && this.values[top - 1] === 0) top--
      const range = rangeOfRows(this.grid, top, block.bottom)
      this.notes.push({
        message: `Rows ${block.top + 1} to ${block.bottom + 1} hold more numbers, under another heading, and were left out (range ${range}).`,
        remedy: { label: 'Open those instead', options: { range } }
      })
    }
    // Settings above the table are expected, but no bare number goes without a word, nor any number below it.
    const strays = others.filter(
      (block) => !tables.includes(block) && (block.top > main.bottom || this.words[block.bottom] === 0)
    )
    const rows = strays.flatMap(({ top, bottom }) =>
      indicesWhere(
        bottom - top + 1,
        (n) => this.values[top + n] > 0 && (top > main.bottom || this.words[top + n] === 0)
      ).map((n) => top + n)
    )
    this.notes.push(...leftOutNote(this.grid, rows, 'numbers apart from the table'))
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
    const main = { ...blocks[first], bottom: blocks[last].bottom }
    const names = this.headingsAbove(main.top)
    const rerun = blocks
      .slice(first + 1, last + 1)
      .findIndex(({ top }) => this.headingsAbove(top).some((heading) => names.includes(heading)))
    if (rerun >= 0)
      this.notes.push({
        message: `The header comes again above row ${blocks[first + rerun + 1].top + 1}. The rows before and after it were joined into one table.`,
        remedy: {
          label: 'Open only the first part',
          options: { range: rangeOfRows(this.grid, 0, blocks[first + rerun].bottom) }
        }
      })
    this.noteOtherTables([...blocks.slice(0, first), ...blocks.slice(last + 1)], main)
    return main
  }

  /** Takes in placeholders at either end, since dropping a first sample would shift an added time axis. */
  private widen(block: Block): Block {
    let { top, bottom } = block
    while (top > 0 && this.isPlaceholder(top - 1)) top--
    while (bottom + 1 < this.grid.rows && this.isPlaceholder(bottom + 1)) bottom++
    // With no heading above them, "1k, 10k" are names.
    const areNames = this.words[top] > 0 && !this.isHeading(this.rowAbove(top))
    return { ...block, top: areNames ? block.top : top, bottom }
  }

  private isData(row: number, hasSettings: boolean, heading: string): boolean {
    if (this.values[row] === this.filled[row] && !hasSettings) return true
    const [first] = this.numeric
    // Split at its spaces, a sentence may leave a number in some column.
    const isSentence =
      this.words[row] > this.values[row] + 1 &&
      this.grid.form(row, first) === Form.Text &&
      !this.grid.isNearNumber(row, first)
    if (isSentence && first === 0) return false
    if (this.countOver(row, isValue) > 0 || this.isPlaceholder(row)) return true
    if (this.countOver(row, (form) => form === Form.Missing) > 0) return this.values[row] > 0 || this.words[row] === 0
    return this.grid.columns.length === 1 && this.grid.text(row, 0) !== heading
  }

  /** The header's row counted from 1, if the first row of numbers is the header. */
  private numericHeader({ top, bottom }: Block): number | undefined {
    if (this.options.headerRow !== undefined || this.isHeading(this.rowAbove(top))) return undefined
    if (!isNumericHeader(this.grid, this.numeric, top, bottom)) return undefined
    this.notes.push({
      message: `Row ${top + 1} of the file (${quoteRow(this.grid, top)}) was read as the names of the columns.`,
      remedy: { label: 'Read it as data', options: { headerRow: 0 } }
    })
    return top + 1
  }

  find(): Layout | undefined {
    const { grid, notes } = this
    const whole = this.mainBlock()
    if (!whole || this.numeric.length === 0) return undefined
    const settings = this.settingsColumns(this.trim(whole))
    const numericWithin = (block: Block): number[] =>
      this.numericIn(block).filter((column) => !settings.includes(column))
    this.numeric = numericWithin(whole)
    if (this.numeric.length === 0) return undefined
    const trimmed = this.trim(whole)
    this.numeric = numericWithin(trimmed)
    if (this.numeric.length === 0) return undefined
    const headerRow = this.numericHeader(trimmed)
    const block = this.widen({ ...trimmed, top: headerRow ?? trimmed.top })
    const end = Math.max(block.bottom, whole.bottom)

    const { keepSummaryRows } = this.options
    const { rows: summaries, suspect } = summaryRows(grid, this.numeric, block.top, end)
    const bottom = Math.max(block.bottom, keepSummaryRows ? (summaries.at(-1) ?? 0) : 0)
    const skipped = new Set(keepSummaryRows ? [] : summaries)
    const rows = new Uint32Array(bottom - block.top + 1)
    const remarks: number[] = []
    const heading = grid.text(this.rowAbove(block.top), 0)
    let size = 0
    for (let row = block.top; row <= end; row++) {
      if (this.filled[row] === 0 || (skipped.size > 0 && skipped.has(row))) continue
      if (row <= bottom && this.isData(row, settings.length > 0, heading)) rows[size++] = row
      else if (settings.every((column) => grid.form(row, column) === Form.Empty)) remarks.push(row)
    }
    // A line that could not be split at all may still be a measurement.
    for (let row = end + 1; row < grid.rows && this.values[row] === 0 && this.filled[row] > 0; row++)
      if (/\d/.test(grid.rowTexts(row).join(''))) remarks.push(row)
    notes.push(
      ...leftOutNote(grid, [...skipped], 'a mean or sum is no measurement', {
        label: 'Keep them',
        options: { keepSummaryRows: true }
      }),
      ...leftOutNote(grid, remarks, 'a remark, a heading or a side calculation')
    )
    if (suspect !== undefined && suspect <= bottom && !keepSummaryRows)
      notes.push({
        message: `Row ${suspect + 1} of the file (${quoteRow(grid, suspect)}) equals the mean or sum of the rows above it, but has no label and was kept.`,
        remedy: { label: 'Leave it out', options: { range: rangeOfRows(grid, 0, suspect - 1) } }
      })
    const above = indicesWhere(
      Math.max(0, block.top - whole.top),
      (n) => this.countOver(whole.top + n, isValue) > 0
    ).map((n) => whole.top + n)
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
      ? {
          rows: kept,
          columns,
          numeric: this.numeric.filter((column) => columns.includes(column)),
          above,
          headerRow,
          notes
        }
      : undefined
  }
}

/** Undefined where the grid holds no numbers. */
export function findLayout(grid: Grid, options: ImportOptions): Layout | undefined {
  return new Finder(grid, options).find()
}

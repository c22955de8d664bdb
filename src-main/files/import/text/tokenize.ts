/**
 * Splits UTF-8 text into a grid. Bare numbers, which are nearly all of a large file, are read straight from the
 * bytes; no CSV library does that, and making a string of each would cost most of the time and memory.
 */
import { Form, isMissingMark } from '@shared/table/cell'
import { Grid } from '../grid'

const [TAB, LF, CR, SPACE, QUOTE, PLUS, COMMA, MINUS, POINT, ZERO, LOWER_A, LOWER_Z] = [...'\t\n\r "+,-.0az'].map(
  (character) => character.charCodeAt(0)
)
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))
const LONGEST_QUOTED_CELL = 32_768
const WINDOW = 16_384
const LONGEST_INDENT = 200
const LONG_FILE = 100_000
const KEPT_LINES = 5000
const PROGRESS_ROWS = 0x3ffff

/** Where each column of an aligned file lies, as offsets from the start of a line. */
export type Spans = readonly (readonly [from: number, to: number])[]

/** A program that writes CR LF through a text stream on Windows doubles the CR. */
function lineEndLength(bytes: Buffer, at: number): number {
  if (bytes[at] !== CR) return 1
  return bytes[at + 1] === LF ? 2 : bytes[at + 1] === CR && bytes[at + 2] === LF ? 3 : 1
}

/** Four bytes at a time: the high bit of a byte in `~((w & 0x7f…) + 0x7f… | w)` is set just where that of w is 0. */
function countByte(words: Int32Array, byte: number): number {
  const pattern = byte * 0x01010101
  let count = 0
  for (let n = 0; n < words.length; n++) {
    const w = words[n] ^ pattern
    const zeros = ~(((w & 0x7f7f7f7f) + 0x7f7f7f7f) | w) & 0x80808080
    count += Math.imul(zeros >>> 7, 0x01010101) >>> 24
  }
  return count
}

function countLines(bytes: Buffer): number {
  if (bytes.length > LONG_FILE && !bytes.includes(CR)) {
    const start = -bytes.byteOffset & 3
    const words = new Int32Array(bytes.buffer, bytes.byteOffset + start, (bytes.length - start) >> 2)
    const ends = [...bytes.subarray(0, start), ...bytes.subarray(start + 4 * words.length)]
    return 1 + countByte(words, LF) + ends.filter((byte) => byte === LF).length
  }
  let lines = 1
  for (let i = 0; i < bytes.length; i++)
    if (bytes[i] <= CR && (bytes[i] === LF || (bytes[i] === CR && lineEndLength(bytes, i) === 1))) lines++
  return lines
}

class Tokenizer {
  readonly grid: Grid
  private at = 0
  private row = 0
  private hasWords = false
  private window = ''
  private windowFrom = 0
  /** −1 where each line is one cell. */
  private readonly separator: number
  private readonly bySpaces: boolean

  constructor(
    private readonly bytes: Buffer,
    separator: string,
    private readonly spans?: Spans,
    private readonly hasLabels = false
  ) {
    this.separator = separator ? separator.charCodeAt(0) : -1
    this.bySpaces = separator === ' '
    this.grid = new Grid(countLines(bytes))
  }

  private endsCell(at: number): boolean {
    const byte = at < this.bytes.length ? this.bytes[at] : LF
    return byte === this.separator || byte === LF || byte === CR || (this.bySpaces && byte === TAB)
  }

  /** Slices a window of decoded text, since decoding each long number by itself takes twice as long. */
  private latin1(from: number, to: number): string {
    if (to > this.windowFrom + this.window.length) {
      this.windowFrom = from
      this.window = this.bytes.toString('latin1', from, to + WINDOW)
    }
    return this.window.slice(from - this.windowFrom, to - this.windowFrom)
  }

  private pastBlanks(from: number): number {
    const { bytes } = this
    let at = from
    while (bytes[at] === SPACE || (bytes[at] === TAB && this.separator !== TAB)) at++
    return at
  }

  /** Reads a cell such as -1.5e3, in quotes or not, and leaves any other untouched. */
  private readNumber(column: number): boolean {
    const { bytes } = this
    const isQuoted = bytes[this.at] === QUOTE
    const start = isQuoted ? this.at + 1 : this.at
    const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start
    let at = first
    let mantissa = 0
    let markAt = -1
    for (; ; at++) {
      const byte = bytes[at]
      if (byte >= ZERO && byte <= ZERO + 9) mantissa = mantissa * 10 + (byte - ZERO)
      else if (markAt < 0 && (byte === POINT || (byte === COMMA && (isQuoted || this.separator !== COMMA)))) markAt = at
      else break
    }
    const decimals = markAt < 0 ? 0 : at - markAt - 1
    if (at - first === Number(markAt >= 0) || (markAt >= 0 && decimals === 0 && bytes[markAt] === COMMA)) return false
    const digitsEnd = at
    let exponent = 0
    const letter = bytes[at] | 0x20
    if (letter === 0x65 || letter === 0x64) {
      const sign = bytes[++at]
      const digitsFrom = sign === MINUS || sign === PLUS ? ++at : at
      for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = exponent * 10 + (bytes[at] - ZERO)
      if (at === digitsFrom) return false
      if (sign === MINUS) exponent = -exponent
    }
    if (isQuoted && bytes[at] !== QUOTE) return false
    const after = isQuoted ? at + 1 : at
    const end = this.bySpaces ? after : this.pastBlanks(after)
    // Fortran's fixed widths leave no space before a minus: 1.0E+00-2.0E+00.
    const runsOn = this.bySpaces && at > digitsEnd && markAt >= 0 && bytes[at] === MINUS
    if (!runsOn && !this.endsCell(end)) return false

    // An exact integer times an exact power of ten rounds correctly (Clinger, 1990); the rest goes the slow way.
    const power = exponent - decimals
    const isExact = mantissa <= Number.MAX_SAFE_INTEGER && power >= -22 && power <= 22
    const size = !isExact
      ? letter !== 0x64 && (markAt < 0 || bytes[markAt] === POINT)
        ? Number(this.latin1(first, at))
        : Number(`${this.latin1(first, digitsEnd).replace(',', '.')}e${exponent}`)
      : power < 0
        ? mantissa / POWERS_OF_TEN[-power]
        : mantissa * POWERS_OF_TEN[power]
    if (!Number.isFinite(size)) return false
    const mayGroup =
      decimals === 3 && at === digitsEnd && markAt > first && markAt - first <= 3 && bytes[first] !== ZERO
    const form =
      markAt < 0
        ? Form.Plain
        : bytes[markAt] === POINT
          ? mayGroup
            ? Form.PointOrThousands
            : Form.Point
          : mayGroup
            ? Form.CommaOrThousands
            : Form.Comma
    this.grid.setNumber(this.row, column, bytes[start] === MINUS ? -size : size, form)
    this.at = end
    return true
  }

  /** Ditto marks and inch signs pair up across lines; what lies between them then starts like a row of numbers. */
  private swallowsRow(text: string, column: number): boolean {
    if (column === 0 || !/[\r\n]/.test(text)) return false
    const separator = this.bySpaces ? /\s+/ : String.fromCharCode(this.separator)
    return text
      .split(/[\r\n]+/)
      .slice(1)
      .map((line) => line.trimStart().split(separator))
      .some((cells) => cells.length > column && cells.slice(0, column).every((cell) => /^[-+\d.,:eE ]*\d$/.test(cell)))
  }

  /** A quote opens a quoted cell only if its partner ends the cell; any other is an ordinary character. */
  private readQuoted(column: number): string | undefined {
    const { bytes } = this
    const last = Math.min(bytes.length, this.at + LONGEST_QUOTED_CELL)
    for (let at = this.at + 1; at < last; at++) {
      if (bytes[at] !== QUOTE) continue
      if (bytes[++at] === QUOTE) continue
      const end = this.bySpaces ? at : this.pastBlanks(at)
      if (!this.endsCell(end)) return undefined
      const text = bytes.toString('utf8', this.at + 1, at - 1).replaceAll('""', '"')
      if (this.swallowsRow(text, column)) return undefined
      this.at = end
      return text
    }
    return undefined
  }

  private readText(column: number): void {
    const start = this.at
    let text = this.bytes[start] === QUOTE ? this.readQuoted(column) : undefined
    if (text === undefined) {
      while (!this.endsCell(this.at)) this.at++
      text = this.bytes.toString('utf8', start, this.at)
    }
    this.grid.setText(this.row, column, text)
    this.hasWords ||= this.grid.form(this.row, column) === Form.Text
  }

  /** In an aligned file, a gap skips the columns that end before the next cell starts. */
  private alignedColumn(column: number, offset: number): number {
    let aligned = column
    while (
      this.spans &&
      aligned < this.spans.length - 1 &&
      offset >= this.spans[aligned][1] &&
      offset >= this.spans[aligned + 1][0]
    )
      aligned++
    return aligned
  }

  /** "# note", "% note" or "// note"; but "#N/A" is a missing value, and "# of counts" or "#" may name a column. */
  private commentMarkLength(): number {
    const byte = this.bytes[this.at]
    if (byte !== 0x23 && byte !== 0x25 && byte !== 0x2f && byte !== 0x21) return 0
    const head = this.bytes.toString('utf8', this.at, this.at + 24)
    const [, cell = '', next] = /^([^\s,;|]+)(\s*[,;|\t]| +[-+\d])?/.exec(head) ?? []
    // Excel's errors are capitals in every language, and a column too narrow for its number shows as #####.
    const isError =
      isMissingMark(cell) &&
      (/^#(NV|\P{Ll}+[!?]|\P{Ll}+\/\P{Ll}+)$/u.test(cell) || (/^#{3,}$/.test(cell) && /[,;|\t]/.test(next ?? '')))
    const isName =
      !this.bySpaces &&
      (/^[#%] of /.test(head) ||
        (this.endsCell(this.at + 1) &&
          this.bytes[this.at + 1] !== LF &&
          this.bytes[this.at + 1] !== CR &&
          this.bytes[this.at + 1] !== TAB))
    if (isError || isName) return 0
    return /^(#+|%+|\/\/|!)/.exec(head)?.[0].length ?? 0
  }

  private readLine(): void {
    const { bytes, grid } = this
    const lineStart = this.at
    this.at = this.pastBlanks(this.at)
    const mark = this.commentMarkLength()
    if (mark > 0) grid.comments.add(this.row)
    const textStart = (this.at += mark)
    this.hasWords = mark > 0
    const hasGaps = mark === 0 && this.spans !== undefined && this.cellsOnLine() < this.spans.length
    for (let column = 0; ; column++) {
      this.at = this.pastBlanks(this.at)
      if (hasGaps) column = this.alignedColumn(column, this.at - lineStart)
      if (
        column > 0 &&
        (this.bySpaces || bytes[this.at - 1] === SPACE) &&
        bytes[this.at] === 0x23 &&
        (bytes[this.at + 1] === SPACE ||
          (this.bySpaces && bytes[this.at + 1] >= LOWER_A && bytes[this.at + 1] <= LOWER_Z)) &&
        !this.hasWords
      )
        this.skipLine()
      const isLabel = this.hasLabels && (column === 0 || this.row === 0)
      if (!this.endsCell(this.at) && (isLabel || !this.readNumber(column))) this.readText(column)
      if (this.at >= bytes.length || bytes[this.at] === LF || bytes[this.at] === CR) break
      if (bytes[this.at] !== MINUS) this.at++
    }
    if (this.hasWords && grid.lines.size < KEPT_LINES) {
      const text = bytes.toString('utf8', textStart, Math.min(this.at, textStart + LONGEST_QUOTED_CELL))
      grid.lines.set(this.row, ' '.repeat(Math.min(LONGEST_INDENT, textStart - lineStart)) + text)
    }
    this.at += lineEndLength(bytes, this.at)
  }

  private cellsOnLine(): number {
    const { bytes } = this
    let cells = 0
    for (let at = this.at; at < bytes.length && bytes[at] !== LF && bytes[at] !== CR; at++)
      if (bytes[at] > SPACE && !(bytes[at + 1] > SPACE)) cells++
    return cells
  }

  private skipLine(): void {
    while (this.at < this.bytes.length && this.bytes[this.at] !== LF && this.bytes[this.at] !== CR) this.at++
  }

  run(progress?: (share: number) => void): Grid {
    for (; this.at < this.bytes.length; this.row++) {
      if ((this.row & PROGRESS_ROWS) === PROGRESS_ROWS) progress?.(this.at / this.bytes.length)
      this.readLine()
    }
    this.grid.rows = this.row
    return this.grid
  }
}

/**
 * `separator` is one character, a space for any run of blanks, or empty for none.
 * With `hasLabels`, the first row and column keep their spelling, so that the name 007 is not 7.
 */
export function tokenize(
  bytes: Buffer,
  separator: string,
  spans?: Spans,
  progress?: (share: number) => void,
  hasLabels = false
): Grid {
  return new Tokenizer(bytes, separator, spans, hasLabels).run(progress)
}

/**
 * PyYAML, which kafe2 reads with, lets a quoted string or a list in brackets go on at any indent, and a comment touch
 * the quote or bracket before it. The standard allows neither. This adds the spaces that the standard asks for, which
 * changes no value and no line number.
 */

const SPACE = /\s+/y
const COMMENT = /#.*/y
const QUOTED = /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^']*(?:''[^']*)*'/y
const ANCHOR_OR_TAG = /[&*!][^\s,[\]{}]*/y
/** Opens an item of a list, an explicit key, or a value. */
const INDICATOR = /[-?:](?=\s|$)/y
const DOCUMENT_START = /---(?=\s|$)/y
const BRACKET = /[[\]{},]/y
/** Text without quotes, up to a key's colon or a comment. */
const PLAIN = /.+?(?=:\s|:$|\s#|$)/my
const PLAIN_IN_BRACKETS = /:|.+?(?=:\s|\s#|[[\]{},]|$)/my
const KEY_END = /:(?=\s|$)/y
const REST_OF_LINE = /[^\n]*/y
const NEXT_LINE = /\n( *)([^\n]*)/y

class Scanner {
  private position = 0
  private lineStart = 0
  private depth = 0
  /** The column of the key or dash whose value is being read. */
  private parent = -1
  /** The column at which the latest key or value began, while it may still turn out to be a key. */
  private nodeColumn?: number
  private readonly pieces: string[] = []

  constructor(
    private readonly text: string,
    private room: number
  ) {}

  /** Undefined where the text would outgrow its room. */
  rewritten(): string | undefined {
    while (this.position < this.text.length && this.room >= 0) this.pieces.push(this.next())
    return this.room < 0 ? undefined : this.pieces.join('')
  }

  private peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position
    return pattern.exec(this.text)
  }

  private take(pattern: RegExp): string {
    const piece = this.peek(pattern)?.[0] ?? ''
    if (piece.includes('\n')) this.lineStart = this.position + piece.lastIndexOf('\n') + 1
    this.position += piece.length
    return piece
  }

  private indented(piece: string): string {
    return piece.replace(/\n */g, (start) => {
      const padded = this.room < 0 ? start : start.padEnd(this.parent + 2)
      this.room -= padded.length - start.length
      return padded
    })
  }

  private next(): string {
    const space = this.take(SPACE)
    if (space && this.depth > 0) return this.indented(space)
    if (space.includes('\n')) this.nodeColumn = undefined
    if (space) return space
    const touches = /\S/.test(this.text[this.position - 1] ?? '')
    const comment = this.take(COMMENT)
    if (comment) return touches ? ` ${comment}` : comment
    return this.depth > 0 ? this.markedPiece() || this.take(PLAIN_IN_BRACKETS) : this.blockPiece()
  }

  /** What reads the same inside and outside of brackets. */
  private markedPiece(): string {
    const bracket = this.take(BRACKET)
    if (bracket && bracket !== ',') this.depth = Math.max(0, this.depth + ('[{'.includes(bracket) ? 1 : -1))
    return bracket || this.indented(this.take(QUOTED)) || this.take(ANCHOR_OR_TAG)
  }

  private blockPiece(): string {
    const column = this.position - this.lineStart
    if (column === 0 && this.peek(DOCUMENT_START)) return this.take(DOCUMENT_START)
    const indicator = this.take(INDICATOR)
    if (indicator) {
      this.parent = this.nodeColumn ?? column
      this.nodeColumn = undefined
      return indicator
    }
    this.nodeColumn ??= column
    const marked = this.markedPiece()
    if (marked) return marked
    const plain = this.take(PLAIN)
    return this.peek(KEY_END) ? plain : plain + this.restOfText()
  }

  /** Text without quotes, and the block under a | or >, go on over all deeper lines. Quotes mean nothing there. */
  private restOfText(): string {
    let rest = this.take(REST_OF_LINE)
    for (let line = this.peek(NEXT_LINE); line && this.parent >= 0; line = this.peek(NEXT_LINE)) {
      const [, indent, content] = line
      if (indent.length <= this.parent && content.trim() !== '') break
      rest += this.take(NEXT_LINE)
    }
    return rest
  }
}

/** The text as standard YAML, unless that takes more than `room` further spaces. */
export function asStandardYaml(text: string, room: number): string {
  return new Scanner(text.replace(/^\uFEFF/, ''), room).rewritten() ?? text
}

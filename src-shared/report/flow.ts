/** Text set down a column of A4. */
import { type Mark, Path, placeMarks, POINTS_PER_MM } from '../figure/drawing'
import { INK } from '../figure/palette'
import { heightOf, placeBlock, type TextOptions, type Typesetter } from '../figure/text/typesetter'

export const [WIDTH, HEIGHT, MARGIN] = [210, 297, 22].map((mm) => mm * POINTS_PER_MM)
export const COLUMN = WIDTH - 2 * MARGIN
export const BODY = 10

/** A heading needs room for itself and a few lines. */
const HEADING_ROOM = 7 * BODY

/** Blocks of text one below the other. One that would pass `height` begins a new page. */
export class Flow {
  readonly pages: Mark[][] = [[]]
  y = 0

  constructor(
    readonly type: Typesetter,
    readonly width: number,
    readonly height = Infinity
  ) {}

  /** Those of the last page. */
  get marks(): Mark[] {
    return this.pages[this.pages.length - 1]
  }

  /** Begins a page unless this one has so much room left, and says whether it did. */
  turnFor(room: number): boolean {
    if (this.y === 0 || this.y + room <= this.height) return false
    this.pages.push([])
    this.y = 0
    return true
  }

  text(text: string, options: Partial<TextOptions> = {}): void {
    const block = this.type.set(text, { size: BODY, maxWidth: this.width, ...options })
    this.turnFor(heightOf(block))
    this.marks.push(...placeBlock(block, 0, this.y, 0, 0))
    this.y += heightOf(block) + 0.4 * BODY
  }

  /** Short texts across the page, so many to a line. */
  columns(texts: readonly string[], across: number): void {
    const width = this.width / across
    for (let first = 0; first < texts.length; first += across) {
      const line = texts.slice(first, first + across)
      const blocks = line.map((text) => this.type.set(text, { size: BODY, maxWidth: width }))
      const ascent = Math.max(...blocks.map((block) => block.ascent))
      const height = ascent + Math.max(...blocks.map((block) => block.descent))
      this.turnFor(height)
      blocks.forEach((block, n) => this.place(placeBlock(block, 0, ascent - block.ascent, 0, 0), n * width))
      this.y += height + 0.4 * BODY
    }
  }

  heading(text: string): void {
    if (!this.turnFor(HEADING_ROOM)) this.y += BODY
    this.text(text, { bold: true, size: 11 })
    this.rule(this.y - 1)
    this.y += 0.5 * BODY
  }

  rule(y: number, length = this.width, width = 0.5): void {
    this.marks.push(new Path().segment(0, y, length, y).mark({ stroke: INK, width }))
  }

  place(marks: readonly Mark[], x: number, scale = 1): void {
    for (const mark of placeMarks(marks, x, this.y, { scale })) this.marks.push(mark)
  }
}

/** Text set down a column of A4. */
import { type Mark, Path, placeMarks, POINTS_PER_MM } from '../figure/drawing'
import { INK } from '../figure/palette'
import { heightOf, placeBlock, type TextOptions, type Typesetter } from '../figure/text/typesetter'

export const [WIDTH, HEIGHT, MARGIN] = [210, 297, 22].map((mm) => mm * POINTS_PER_MM)
export const COLUMN = WIDTH - 2 * MARGIN
export const BODY = 10

/** Blocks of text one below the other. */
export class Flow {
  readonly marks: Mark[] = []
  y = 0

  constructor(
    private readonly type: Typesetter,
    private readonly width: number
  ) {}

  text(text: string, options: Partial<TextOptions> = {}): void {
    const block = this.type.set(text, { size: BODY, maxWidth: this.width, ...options })
    this.marks.push(...placeBlock(block, 0, this.y, 0, 0))
    this.y += heightOf(block) + 0.4 * BODY
  }

  heading(text: string): void {
    this.y += BODY
    this.text(text, { bold: true, size: 11 })
    this.marks.push(new Path().segment(0, this.y - 1, this.width, this.y - 1).mark({ stroke: INK, width: 0.5 }))
    this.y += 0.5 * BODY
  }

  place(marks: readonly Mark[], x: number, scale = 1): void {
    for (const mark of placeMarks(marks, x, this.y, { scale })) this.marks.push(mark)
  }
}

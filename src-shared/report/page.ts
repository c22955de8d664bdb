/** The one-page report: the figure, the table and the method, on A4. */
import { type Drawing, type Mark, Path, placeMarks, POINTS_PER_MM } from '../figure/drawing'
import { INK } from '../figure/palette'
import type { PlottedFit } from '../figure/plots/plotted-fit'
import { estimateLine } from '../figure/plots/result-lines'
import { literal } from '../figure/text/labels'
import { heightOf, placeBlock, type TextOptions, type TypeCase, Typesetter } from '../figure/text/typesetter'
import { estimateRows, statisticRows } from './rows'
import type { Findings } from './tables'

const [WIDTH, HEIGHT, MARGIN] = [210, 297, 22].map((mm) => mm * POINTS_PER_MM)
const COLUMN = WIDTH - 2 * MARGIN
const BODY = 10

/** Blocks of text one below the other. */
class Flow {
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

export function reportPage(
  typeCase: TypeCase,
  { name, result, quantity }: Findings,
  fit: PlottedFit,
  figure: Drawing & { hints?: string[] },
  uncertainties: readonly string[]
): Drawing & { hints: string[] } {
  const type = new Typesetter(typeCase, 'serif')
  const page = new Flow(type, COLUMN)
  page.text(literal(name), { size: 16, bold: true })
  page.y += BODY
  const figureScale = Math.min(1, COLUMN / figure.width, (0.42 * HEIGHT) / figure.height)
  page.place(figure.marks, (COLUMN - figureScale * figure.width) / 2, figureScale)
  page.y += figureScale * figure.height

  const formulas = new Set(
    fit.datasets.flatMap(({ formula, fullFormula = formula }) => fullFormula.split('\n')).filter(Boolean)
  )
  if (formulas.size > 0) page.heading('Model')
  for (const formula of formulas) page.text(formula)
  const [left, right] = [new Flow(type, 0.58 * COLUMN), new Flow(type, 0.36 * COLUMN)]
  left.heading('Parameters')
  for (const row of estimateRows(result, quantity)) left.text(estimateLine(row, row.estimate, false))
  right.heading('Goodness of fit')
  for (const { latex, text } of statisticRows(result.statistics))
    right.text(`$${latex}$ ${/^[<>]/.test(text) ? text : `= ${text}`}`)
  page.place(left.marks, 0)
  page.place(right.marks, 0.64 * COLUMN)
  page.y += Math.max(left.y, right.y)
  page.heading('Method')
  if (uncertainties.length > 0) page.text(literal(`Uncertainties: ${uncertainties.join('; ')}.`))
  page.text(literal(result.errorMethod))
  if (result.warnings.length > 0) page.heading('Warnings')
  for (const { message } of result.warnings) page.text(literal(message))

  const scale = Math.min(1, (HEIGHT - 2 * MARGIN) / page.y)
  return {
    width: WIDTH,
    height: HEIGHT,
    hints: [...new Set([...(figure.hints ?? []), ...type.hints])],
    marks: placeMarks(page.marks, (WIDTH - scale * COLUMN) / 2, MARGIN, { scale })
  }
}

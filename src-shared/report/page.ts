/** The one-page report: the figure, the table and the method, on A4. */
import { type Drawing, placeMarks } from '../figure/drawing'
import type { PlottedFit } from '../figure/plots/plotted-fit'
import { estimateLine } from '../figure/plots/result-lines'
import { literal } from '../figure/text/labels'
import { type TypeCase, Typesetter } from '../figure/text/typesetter'
import { BODY, COLUMN, Flow, HEIGHT, MARGIN, WIDTH } from './flow'
import { estimateRows, statisticRows } from './rows'
import type { Findings } from './tables'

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

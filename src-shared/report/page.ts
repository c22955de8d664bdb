/** The report on A4: the figure, the tables and the method. It is one page, unless the fit has groups. */
import type { FitResult } from '../contract/result'
import { type Drawing, type Mark, placeMarks } from '../figure/drawing'
import type { PlottedFit } from '../figure/plots/plotted-fit'
import { estimateLine } from '../figure/plots/result-lines'
import { literal } from '../figure/text/labels'
import { placeBlock, type TypeCase, Typesetter } from '../figure/text/typesetter'
import { BODY, COLUMN, Flow, HEIGHT, MARGIN, WIDTH } from './flow'
import { sharedRows } from './group-table'
import { flowTable } from './page-table'
import { statisticRows } from './rows'
import { parametersTitle, type Section, sectionsOf } from './sections'
import type { Findings } from './tables'

export interface Report {
  pages: Drawing[]
  hints: string[]
}

const TEXT_HEIGHT = HEIGHT - 2 * MARGIN
const MANY_GROUPS = 12
const GOODNESS_COLUMNS = 4

function goodnessLines({ statistics }: FitResult): string[] {
  return statisticRows(statistics).map(({ latex, text }) => `$${latex}$ ${/^[<>]/.test(text) ? text : `= ${text}`}`)
}

function flowParameters(flow: Flow, { result, quantity }: Findings): void {
  const rows = sharedRows(result, quantity)
  if (rows.length > 0 || !result.groups) flow.heading(parametersTitle(result))
  for (const row of rows) flow.text(estimateLine(row, row.estimate, false))
}

function flowSideBySide(page: Flow, findings: Findings): void {
  const left = new Flow(page.type, 0.58 * COLUMN)
  const right = new Flow(page.type, 0.36 * COLUMN)
  flowParameters(left, findings)
  right.heading('Goodness of fit')
  for (const line of goodnessLines(findings.result)) right.text(line)
  page.place(left.marks, 0)
  page.place(right.marks, 0.64 * COLUMN)
  page.y += Math.max(left.y, right.y)
}

/** Few lines, which leave the page to the table of groups. */
function flowCompactly(page: Flow, findings: Findings): void {
  flowParameters(page, findings)
  page.heading('Goodness of fit')
  page.columns(goodnessLines(findings.result), GOODNESS_COLUMNS)
}

function flowSection(page: Flow, { title, before, table, after }: Section): void {
  page.heading(literal(title))
  for (const text of before) page.text(literal(text))
  if (table) flowTable(page, table)
  for (const text of after) page.text(literal(text))
}

function pageNumber({ type, pages }: Flow, n: number): Mark[] {
  const block = type.set(`${n + 1} of ${pages.length}`, { size: 0.9 * BODY })
  return pages.length > 1 ? placeBlock(block, WIDTH / 2, HEIGHT - MARGIN / 2, 0.5, 1) : []
}

export function reportPages(
  typeCase: TypeCase,
  findings: Findings,
  fit: PlottedFit,
  figure: Drawing & { hints?: string[] },
  uncertainties: readonly string[]
): Report {
  const { name, result, quantity } = findings
  const type = new Typesetter(typeCase, 'serif')
  const page = new Flow(type, COLUMN, result.groups ? TEXT_HEIGHT : Infinity)
  page.text(literal(name), { size: 16, bold: true })
  page.y += BODY
  // A panel for each of many groups needs more of the page.
  const figureShare = (result.groups?.length ?? 0) > MANY_GROUPS ? 0.62 : 0.42
  const figureScale = Math.min(1, COLUMN / figure.width, (figureShare * HEIGHT) / figure.height)
  page.place(figure.marks, (COLUMN - figureScale * figure.width) / 2, figureScale)
  page.y += figureScale * figure.height

  const formulas = new Set(
    fit.datasets.flatMap(({ formula, fullFormula = formula }) => fullFormula.split('\n')).filter(Boolean)
  )
  if (formulas.size > 0) page.heading('Model')
  for (const formula of formulas) page.text(formula)
  if (result.groups) flowCompactly(page, findings)
  else flowSideBySide(page, findings)
  for (const section of sectionsOf(result, quantity)) flowSection(page, section)
  page.heading('Method')
  if (uncertainties.length > 0) page.text(literal(`Uncertainties: ${uncertainties.join('; ')}.`))
  page.text(literal(result.errorMethod))
  if (result.warnings.length > 0) page.heading('Warnings')
  for (const { message } of result.warnings) page.text(literal(message))

  const scale = result.groups ? 1 : Math.min(1, TEXT_HEIGHT / page.y)
  const pages = page.pages.map((marks, n) => ({
    width: WIDTH,
    height: HEIGHT,
    marks: [...placeMarks(marks, (WIDTH - scale * COLUMN) / 2, MARGIN, { scale }), ...pageNumber(page, n)]
  }))
  return { pages, hints: [...new Set([...(figure.hints ?? []), ...type.hints])] }
}

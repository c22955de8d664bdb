import { extname } from 'node:path'
import type { FitResult } from '@shared/contract/result'
import { validate } from '@shared/contract/validate'
import { withoutUndefined } from '@shared/figure/setting'
import { type FigureStyle, styleSchema } from '@shared/figure/style'
import type { Fit, Project } from '@shared/project/project'
import { quantitiesOf } from '@shared/project/quantities'
import { entryOf, mapValues } from '@shared/records'
import { type Findings, latexTable, markdownTable, sheetRows } from '@shared/report/tables'
import { textReport } from '@shared/report/text-report'
import type { FitOutcome } from '../engine/fit'
import { writeAtomically } from '../files/disk'
import { writeSheet } from '../files/export/sheet-file'
import { readJson } from '../files/project-store'
import type { OutputOptions } from './deliver-options'

/** A file that sets one axis label leaves that axis logarithmic, and the other axes as they were. */
function overlaid<T extends object>(
  own: Record<string, T> | undefined,
  given: Record<string, T> | undefined
): Record<string, T> | undefined {
  return given ? { ...own, ...mapValues(given, (entry, key) => ({ ...entryOf(own, key), ...entry })) } : own
}

export async function styledProject(project: Project, { style, preset, plot }: OutputOptions): Promise<Project> {
  const fromFile: FigureStyle =
    style === undefined ? {} : validate(styleSchema, await readJson(style), `style ${style}`)
  // A preset that is asked for brings its own size and fonts.
  const reset = preset && {
    width: undefined,
    height: undefined,
    font: undefined,
    tickSize: undefined,
    labelSize: undefined,
    titleSize: undefined
  }
  const styled = <T extends Pick<Fit, 'style'>>(item: T): T => ({
    ...item,
    style: {
      ...item.style,
      ...reset,
      ...fromFile,
      axes: overlaid(item.style.axes, fromFile.axes),
      elements: overlaid(item.style.elements, fromFile.elements),
      ...withoutUndefined({ preset, plot })
    }
  })
  return { ...project, fits: project.fits.map(styled), figures: project.figures.map(styled) }
}

const findingsOf = (project: Project, fit: Fit, result: FitResult): Findings => ({
  name: fit.name,
  result,
  quantity: quantitiesOf(project, fit)
})

export function reportText(project: Project, fit: Fit, result: FitResult): string {
  const { definitions, datasets } = fit.request
  const models = datasets.flatMap(({ model }) => (typeof model === 'string' ? model : []))
  return textReport(findingsOf(project, fit, result), definitions ? [definitions, ...models] : models)
}

export async function writeReport(path: string, project: Project, index: number, outcome: FitOutcome): Promise<void> {
  const findings = findingsOf(project, project.fits[index], outcome.result)
  const format = extname(path).toLowerCase()
  if (format === '.tex') return writeAtomically(path, latexTable(findings))
  if (format === '.md') return writeAtomically(path, markdownTable(findings))
  if (format === '.json') return writeAtomically(path, `${JSON.stringify(outcome.result, null, 2)}\n`)
  if (format === '.pdf') return (await import('./figures')).writeReportPage(path, project, index, outcome, findings)
  const cells = sheetRows(findings)
  return writeSheet(path, { rows: cells.length, columns: cells[0].length, cells })
}

import { basename, extname } from 'node:path'
import type { FitResult } from '@shared/contract/result'
import { validate } from '@shared/contract/validate'
import { withoutUndefined } from '@shared/figure/setting'
import { styleSchema } from '@shared/figure/style'
import { InputError } from '@shared/input-error'
import type { Fit, Project } from '@shared/project/project'
import { quantitiesOf } from '@shared/project/quantities'
import { type Findings, latexTable, markdownTable, sheetRows } from '@shared/report/tables'
import { textReport } from '@shared/report/text-report'
import type { FitOutcome } from '../engine/fit'
import { writeAtomically } from '../files/disk'
import { writeSheet } from '../files/export/sheet-file'
import { readJson } from '../files/project-store'
import type { OutputOptions } from './deliver-options'

export async function styledProject(project: Project, { style, preset, plot }: OutputOptions): Promise<Project> {
  const fromFile = style === undefined ? {} : validate(styleSchema, await readJson(style), `style ${style}`)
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
    style: { ...item.style, ...reset, ...fromFile, ...withoutUndefined({ preset, plot }) }
  })
  return { ...project, fits: project.fits.map(styled), figures: project.figures.map(styled) }
}

const findingsOf = (project: Project, fit: Fit, result: FitResult): Findings => ({
  name: fit.name,
  result,
  quantity: quantitiesOf(project, fit)
})

export function reportText(project: Project, fit: Fit, result: FitResult): string {
  return textReport(
    findingsOf(project, fit, result),
    fit.request.datasets.flatMap(({ model }) => (typeof model === 'string' ? model : []))
  )
}

export async function writeReport(path: string, project: Project, index: number, outcome: FitOutcome): Promise<void> {
  const findings = findingsOf(project, project.fits[index], outcome.result)
  const format = extname(path).toLowerCase()
  if (format === '.tex') return writeAtomically(path, latexTable(findings))
  if (format === '.md') return writeAtomically(path, markdownTable(findings))
  if (format === '.json') return writeAtomically(path, `${JSON.stringify(outcome.result, null, 2)}\n`)
  if (format === '.pdf') return (await import('./figures')).writeReportPage(path, project, index, outcome, findings)
  if (format !== '.csv' && format !== '.xlsx')
    throw new InputError(
      `Results cannot be written as ${basename(path)}. End the name in .pdf, .tex, .md, .csv, .xlsx or .json.`
    )
  const cells = sheetRows(findings)
  return writeSheet(path, { rows: cells.length, columns: cells[0].length, cells })
}

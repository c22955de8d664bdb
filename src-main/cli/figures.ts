import { fitScene } from '@shared/figure/figure'
import type { PlottedFit } from '@shared/figure/plots/plotted-fit'
import type { Scene } from '@shared/figure/scene'
import type { FigureStyle } from '@shared/figure/style'
import { FontBook } from '@shared/figure/text/font-book'
import { TypeCase } from '@shared/figure/text/typesetter'
import { pairScene } from '@shared/project/pair-plot'
import { plottedFit, viewOptionsFor, withAnalysesFor } from '@shared/project/plotted'
import type { Figure, Project } from '@shared/project/project'
import { resolveFit } from '@shared/project/resolve'
import { describeSources } from '@shared/project/source-words'
import { reportPages } from '@shared/report/page'
import type { Findings } from '@shared/report/tables'
import { type FitOutcome, runFit } from '../engine/fit'
import { dataViews, viewsOf } from '../engine/view/views'
import { fontBytes } from '../files/assets'
import { writeFigure, writePages } from '../files/export/figure-file'
import { type OutputOptions, withSuffix } from './deliver-options'
import type { Targets } from './targets'
import { tell } from './terminal'

export const typeCase = new TypeCase(new FontBook(fontBytes))

function plotted(
  project: Project,
  index: number,
  known: FitOutcome | undefined,
  style: FigureStyle,
  isAlone: boolean
): PlottedFit {
  const fit = project.fits[index]
  const request = resolveFit(project, fit)
  const options = viewOptionsFor(style, fit, isAlone)
  if (!known) return plottedFit(project, fit, undefined, dataViews(request, options), style)
  const needsMore = ['profiles', 'contours', 'corner', 'bootstrap'].includes(style.plot ?? '')
  const outcome = needsMore ? runFit(withAnalysesFor(style, project, fit, request)) : known
  return plottedFit(project, fit, outcome.result, viewsOf(request, outcome, options), style)
}

/** `outcomes` holds one for each fit of the project that has a model. */
export function sceneOf(
  project: Project,
  { fits, pairs, style }: Omit<Figure, 'id' | 'name'>,
  outcomes: readonly (FitOutcome | undefined)[]
): Scene {
  if (pairs) return pairScene(typeCase, project, pairs, style)
  const indices = fits.map((id) => project.fits.findIndex((fit) => fit.id === id)).filter((index) => index >= 0)
  return fitScene(
    typeCase,
    style,
    indices.map((index) => plotted(project, index, outcomes[index], style, indices.length === 1))
  )
}

function tellWritten(path: string, hints: readonly string[]): void {
  for (const hint of hints) tell(`Note: ${hint}`)
  tell(`Wrote ${path}`)
}

export async function writeScene(
  path: string,
  scene: Pick<Scene, 'width' | 'height' | 'marks' | 'hints'>,
  options: Pick<OutputOptions, 'dpi' | 'preview'>
): Promise<void> {
  await writeFigure(path, scene, options)
  tellWritten(path, scene.hints)
}

/** The first figure goes to `path`, and any further ones to the same name with -2, -3 and so on. */
export async function writeFigures(
  path: string,
  project: Project,
  outcomes: readonly (FitOutcome | undefined)[],
  options: OutputOptions,
  targets: Targets
): Promise<void> {
  const figures = [...project.fits.map(({ id, style }) => ({ fits: [id], style })), ...project.figures]
  for (const [n, figure] of figures.entries()) {
    const own = targets.claim('out', withSuffix(path, n ? `-${n + 1}` : ''))
    await writeScene(own, sceneOf(project, figure, outcomes), options)
  }
}

export async function writeReportPage(
  path: string,
  project: Project,
  index: number,
  outcome: FitOutcome,
  findings: Findings
): Promise<void> {
  const fit = project.fits[index]
  const shown = plotted(project, index, outcome, fit.style, true)
  const figure = fitScene(typeCase, fit.style, [shown])
  const { pages, hints } = reportPages(typeCase, findings, shown, figure, describeSources(project, fit))
  await writePages(path, pages)
  tellWritten(path, hints)
}

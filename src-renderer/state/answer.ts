import type { FitResult } from '@shared/contract/result'
import type { DatasetView } from '@shared/contract/view'
import type { FigureStyle } from '@shared/figure/style'
import { InputError } from '@shared/input-error'
import { inTableRows, withTableRows } from '@shared/project/member-rows'
import { viewOptionsFor, withAnalysesFor } from '@shared/project/plotted'
import type { Fit, Project } from '@shared/project/project'
import { hasModel, type ResolvedRequest, resolveFit, withoutModel } from '@shared/project/resolve'
import { unobservedStates } from '@shared/project/unobserved'
import { askEngine, signatureOf } from './engine'

/** The engine's answer to one fit, with the state of the document that it answers. */
export interface Answer {
  project: Project
  fit: Fit
  /** Of the request and the view options; empty where there was no request. */
  key: string
  result?: FitResult
  /** One for each dataset, or none where even the data cannot be shown. */
  views: DatasetView[]
  /** Why the fit could not be made. */
  refusal?: string
}

function requestOf(project: Project, fit: Fit): ResolvedRequest {
  const request = resolveFit(project, fit)
  return { ...request, lackOfFit: true, datasets: request.datasets.map(({ xLabel, yLabel, ...dataset }) => dataset) }
}

export function refusalIn(error: unknown): string {
  if (error instanceof InputError) return error.message
  throw error
}

/** Whether its figure could show more states than those that were measured. */
export function hasUnobservedStates({ fit, result, views }: Answer): boolean {
  return result?.status === 'converged' && unobservedStates(fit.request).some(({ dataset }) => views[dataset]?.curve)
}

/** Changes when the fit would give other numbers. */
export function fitSignature(project: Project, fit: Fit): string {
  try {
    return signatureOf(requestOf(project, fit))
  } catch (error) {
    return refusalIn(error)
  }
}

/** The engine names fields as a request has them, and the window has other words for those. */
function inWindowWords(message: string, { request: { datasets } }: Fit): string {
  const of = (d: string): string => (datasets.length > 1 ? ` of “${datasets[Number(d)].name ?? Number(d) + 1}”` : '')
  const worded = message
    .replace(
      /datasets\[(\d+)\]\.uncertainties\[(\d+)\](\.\w+)?/g,
      (_, d: string, s: string) => `uncertainty ${Number(s) + 1}${of(d)}`
    )
    .replace(/sharedUncertainties\[(\d+)\](\.\w+)?/g, (_, s: string) => `shared uncertainty ${Number(s) + 1}`)
    .replace(
      /datasets\[(\d+)\]\.(?:data\.)?(\w+)/g,
      (_, d: string, field: string) => `the ${field === 'data' ? 'dataset' : `${field} setting`}${of(d)}`
    )
  return worded === message ? message : worded[0].toUpperCase() + worded.slice(1)
}

export interface Question {
  project: Project
  fit: Fit
  style: FigureStyle
  isAlone: boolean
  slot: string
  /** Shows the data without fitting them. */
  dataOnly?: boolean
  /** An earlier answer, which is reused if nothing that it depends on has changed. */
  known?: Answer
}

export async function answerTo({ project, fit, style, isAlone, slot, dataOnly, known }: Question): Promise<Answer> {
  const view = viewOptionsFor(style, fit, isAlone)
  const bare = withoutModel(fit)
  let refusal: string | undefined
  try {
    if (hasModel(fit) && !dataOnly) {
      const request = withAnalysesFor(style, project, fit, requestOf(project, fit))
      const key = signatureOf(request) + JSON.stringify(view)
      if (key === known?.key) return { ...known, project, fit }
      const reply = await askEngine('fit:run', request, { view }, slot)
      return { project, fit, key, ...reply, result: withTableRows(reply.result, project, fit) }
    }
  } catch (error) {
    refusal = inWindowWords(inTableRows(refusalIn(error), project, fit), fit)
  }
  const withoutSources = {
    ...bare,
    request: { datasets: bare.request.datasets.map((dataset) => ({ ...dataset, uncertainties: [] })) }
  }
  for (const attempt of [bare, withoutSources]) {
    try {
      return {
        project,
        fit,
        key: '',
        refusal,
        views: await askEngine('fit:data', requestOf(project, attempt), { view }, slot)
      }
    } catch (error) {
      refusal ??= inWindowWords(inTableRows(refusalIn(error), project, fit), fit)
    }
  }
  return { project, fit, key: '', refusal, views: [] }
}

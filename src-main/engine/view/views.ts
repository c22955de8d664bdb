import { type DatasetRequest, type FitRequest, toFloats } from '@shared/contract/request'
import type { DatasetView, ViewOptions } from '@shared/contract/view'
import { suitsLogAxis } from '@shared/figure/layout/scale'
import { InputError } from '@shared/input-error'
import type { FitOutcome } from '../fit'
import { prepare } from '../problem/prepare'
import type { Problem } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'
import { histogramView, unbinnedView } from './binned-view'
import { complexView } from './complex-view'
import { implicitView } from './implicit-view'
import { pointView } from './point-view'
import { withUnobservedStates } from './unobserved-states'

function viewOf(
  request: FitRequest,
  problem: Problem,
  index: number,
  fit: BestFit | undefined,
  asked: ViewOptions
): DatasetView {
  const dataset = problem.datasets[index]
  if (dataset.complex) return complexView(request.datasets[index], problem, index, fit, asked)
  if (dataset.isImplicit && fit) return implicitView(request.datasets[index], fit, index, asked)
  const options = asked.logY && asked.mayStayLinear && !suitsLogAxis(dataset.y) ? { ...asked, logY: false } : asked
  if (!dataset.edges) return pointView(request.datasets[index], problem, index, fit, options)
  return dataset.kind === 'histogram'
    ? histogramView(problem, index, dataset.edges, fit, options)
    : unbinnedView(dataset, dataset.edges, fit, options)
}

/** Without a model, the counts themselves stand in for the expected ones. */
function withCountsAsVariances(dataset: DatasetRequest): DatasetRequest {
  const { data, cost, uncertainties = [] } = dataset
  if (cost !== 'gauss_approximation' || data.type === 'unbinned') return dataset
  if (data.type === 'histogram') return { ...dataset, cost: 'poisson' }
  const value = toFloats(data.type === 'xy' ? data.y : data.values).map((n) => Math.sqrt(Math.max(n, 0)))
  return { ...dataset, cost: 'chi2', uncertainties: [...uncertainties, { value }] }
}

/** The data alone, with as much of their uncertainties as can be read without a model. */
export function dataViews({ datasets }: FitRequest, options: ViewOptions): DatasetView[] {
  return datasets.map(withCountsAsVariances).map(({ data, exclude, cost, uncertainties = [] }) => {
    const own = uncertainties.map((source) => ({ ...source, reference: 'data' as const }))
    // A trace of y error lets points that have only x errors pass the engine's checks.
    const attempts = [own, [...own, { value: 1e-150 }], []].map((sources): FitRequest => ({
      datasets: [{ data, exclude, cost, model: '1', uncertainties: sources }]
    }))
    for (const request of attempts) {
      try {
        return viewOf(request, prepare(request), 0, undefined, options)
      } catch (error) {
        if (!(error instanceof InputError) || request === attempts.at(-1)) throw error
      }
    }
    throw new InputError('The data cannot be shown.')
  })
}

export function viewsOf(request: FitRequest, outcome: FitOutcome, options: ViewOptions): DatasetView[] {
  const { problem, fit } = outcome
  if (!fit) return dataViews(request, options)
  const views = request.datasets.map((_, index) => viewOf(request, problem, index, fit, options))
  return withUnobservedStates(views, request, outcome, options)
}

import { type DatasetRequest, type FitRequest, toFloats } from '@shared/contract/request'
import type { DatasetView, ViewOptions } from '@shared/contract/view'
import { InputError } from '@shared/input-error'
import type { FitOutcome } from '../fit'
import { prepare } from '../problem/prepare'
import { viewOf } from './dataset-view'
import { groupDataView, groupViews } from './group-views'
import { withUnobservedStates } from './unobserved-states'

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
  return datasets.map(withCountsAsVariances).map(({ data, exclude, cost, groups, uncertainties = [] }) => {
    const own = uncertainties.map((source) => ({ ...source, reference: 'data' as const }))
    // A trace of y error lets points that have only x errors pass the engine's checks.
    const attempts = [own, [...own, { value: 1e-150 }], []].map((sources): FitRequest => ({
      datasets: [{ data, exclude, cost, groups, model: '1', uncertainties: sources }]
    }))
    for (const request of attempts) {
      try {
        if (groups !== undefined) return groupDataView(request, options)
        return viewOf(request.datasets[0], prepare(request), 0, undefined, options)
      } catch (error) {
        if (!(error instanceof InputError) || request === attempts.at(-1)) throw error
      }
    }
    throw new InputError('The data cannot be shown.')
  })
}

export function viewsOf(request: FitRequest, outcome: FitOutcome, options: ViewOptions): DatasetView[] {
  const { problem, fit, grouped } = outcome
  if (grouped) return groupViews(request, grouped, fit, options)
  if (!fit) return dataViews(request, options)
  const views = request.datasets.map((dataset, index) => viewOf(dataset, problem, index, fit, options))
  return withUnobservedStates(views, request, outcome, options)
}

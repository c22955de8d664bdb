/** The states of a system that no dataset measures, as curves with their bands. */
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import type { DatasetView, ViewOptions } from '@shared/contract/view'
import { extent } from '@shared/numeric/arrays'
import { unobservedStates } from '@shared/project/unobserved'
import type { FitOutcome } from '../fit'
import { datasetName, prepare } from '../problem/prepare'
import type { Dataset } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'
import { curveView } from './curve-view'

export type Hidden = ReturnType<typeof unobservedStates>

export const hiddenStates = (request: FitRequest, views: readonly DatasetView[], options: ViewOptions): Hidden =>
  options.states ? unobservedStates(request).filter(({ dataset }) => views[dataset].curve) : []

/** Each state is the model of a further dataset. Those come last, so the parameters keep their order. */
export function withHidden(request: FitRequest, hidden: Hidden, isScaled: boolean): FitRequest {
  // They are never fitted, but a request must give uncertainties for all of its datasets or for none.
  const uncertainties = isScaled ? [] : [{ value: 1 }]
  const further = hidden.map(({ dataset, model }): DatasetRequest => {
    const { data, exclude, weighting, groups = datasetName(request, dataset) } = request.datasets[dataset]
    return { data, exclude, weighting, groups, model, uncertainties }
  })
  return { ...request, datasets: [...request.datasets, ...further] }
}

export function withStates<View extends DatasetView>(
  view: View,
  fit: BestFit,
  hidden: readonly { state: string; dataset: Dataset }[],
  options: ViewOptions
): View {
  const states = hidden.flatMap(({ state, dataset }) => {
    const range = extent(view.curve?.x.filter((at) => at > 0 || !options.logX) ?? [])
    const [y] = dataset.models[0].evaluate(fit.p, [view.curve?.x ?? view.points.x])
    const curve = curveView(fit, dataset, { x: view.points.x, y }, range, { ...options, logY: false })
    return curve ? { state, x: curve.x, y: curve.y, lower: curve.lower, upper: curve.upper } : []
  })
  return states.length > 0 ? { ...view, states } : view
}

export function withUnobservedStates(
  views: DatasetView[],
  request: FitRequest,
  { problem, fit }: FitOutcome,
  options: ViewOptions
): DatasetView[] {
  const hidden = hiddenStates(request, views, options)
  if (!fit || hidden.length === 0) return views
  const prepared = prepare(withHidden(request, hidden, problem.scaled)).datasets.slice(request.datasets.length)
  return views.map((view, d) => {
    const own = hidden.flatMap(({ dataset, state }, n) => (dataset === d ? { state, dataset: prepared[n] } : []))
    return withStates(view, fit, own, options)
  })
}

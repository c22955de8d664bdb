/** The states of a system that no dataset measures, as curves with their bands. */
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import type { DatasetView, ViewOptions } from '@shared/contract/view'
import { extent } from '@shared/numeric/arrays'
import { unobservedStates } from '@shared/project/unobserved'
import type { FitOutcome } from '../fit'
import { prepare } from '../problem/prepare'
import { curveView } from './curve-view'

/** Each state is the model of a further dataset. Those come last, so the parameters keep their order. */
export function withUnobservedStates(
  views: DatasetView[],
  request: FitRequest,
  { problem, fit }: FitOutcome,
  options: ViewOptions
): DatasetView[] {
  const hidden = fit && options.states ? unobservedStates(request).filter(({ dataset }) => views[dataset].curve) : []
  if (!fit || hidden.length === 0) return views
  // They are never fitted, but a request must give uncertainties for all of its datasets or for none.
  const uncertainties = problem.scaled ? [] : [{ value: 1 }]
  const further = hidden.map(({ dataset, model }): DatasetRequest => ({
    data: request.datasets[dataset].data,
    model,
    uncertainties
  }))
  const prepared = prepare({ ...request, datasets: [...request.datasets, ...further] }).datasets.slice(
    request.datasets.length
  )
  return views.map((view, d) => {
    const states = hidden.flatMap(({ dataset, state }, n) => {
      if (dataset !== d) return []
      const range = extent(view.curve?.x.filter((at) => at > 0 || !options.logX) ?? [])
      const [y] = prepared[n].models[0].evaluate(fit.p, [view.curve?.x ?? view.points.x])
      const curve = curveView(fit, prepared[n], { x: view.points.x, y }, range, { ...options, logY: false })
      return curve ? { state, x: curve.x, y: curve.y, lower: curve.lower, upper: curve.upper } : []
    })
    return states.length > 0 ? { ...view, states } : view
  })
}

import type { DatasetRequest } from '@shared/contract/request'
import type { DatasetView, ViewOptions } from '@shared/contract/view'
import { suitsLogAxis } from '@shared/figure/layout/scale'
import type { Problem } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'
import { histogramView, unbinnedView } from './binned-view'
import { complexView } from './complex-view'
import { implicitView } from './implicit-view'
import { pointView } from './point-view'

/** `request` is that of the problem's dataset `index`. */
export function viewOf(
  request: DatasetRequest,
  problem: Problem,
  index: number,
  fit: BestFit | undefined,
  asked: ViewOptions
): DatasetView {
  const dataset = problem.datasets[index]
  if (dataset.complex) return complexView(request, problem, index, fit, asked)
  if (dataset.isImplicit && fit) return implicitView(request, fit, index, asked)
  const options = asked.logY && asked.mayStayLinear && !suitsLogAxis(dataset.y) ? { ...asked, logY: false } : asked
  if (!dataset.edges) return pointView(request, problem, index, fit, options)
  return dataset.kind === 'histogram'
    ? histogramView(problem, index, dataset.edges, fit, options)
    : unbinnedView(dataset, dataset.edges, fit, options)
}

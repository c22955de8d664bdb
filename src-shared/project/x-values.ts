import type { Fit, Source } from './project'

export const isOnX = ({ axis }: Source): boolean => axis === 'x'

function hasXSource({ request }: Fit, index: number): boolean {
  const { name = '', uncertainties = [] } = request.datasets[index] ?? {}
  const shared = (request.sharedUncertainties ?? []).filter(({ datasets }) => datasets.includes(name))
  return [...uncertainties, ...shared].some(isOnX)
}

/** A dataset that gets its first x uncertainty in the window has measured x. An older one keeps its meaning. */
export function withNewXMeasured(before: Fit, after: Fit): Fit {
  const isNew = (d: number): boolean =>
    after.request.datasets[d].xValues === undefined && hasXSource(after, d) && !hasXSource(before, d)
  if (!after.request.datasets.some((_, d) => isNew(d))) return after
  const datasets = after.request.datasets.map((dataset, d) =>
    isNew(d) ? { ...dataset, xValues: 'measured' as const } : dataset
  )
  return { ...after, request: { ...after.request, datasets } }
}

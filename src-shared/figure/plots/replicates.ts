/** Points of equal x, drawn as their mean with its SD or SEM. */
import type { DatasetView } from '../../contract/view'
import { extent, mean, standardDeviation } from '../../numeric/arrays'
import type { FullStyle } from '../style'
import type { PlottedDataset } from './plotted-fit'

export interface Means {
  x: Float64Array
  y: Float64Array
  /** NaN for a single value. */
  yError: Float64Array
  counts: Float64Array
}

/** A thinned view lacks values, so its means would be wrong. */
export function hasReplicates({ kind, points, total }: DatasetView): boolean {
  return kind === 'xy' && points.x.length === total && new Set(points.x).size < total
}

/** Unasked, only groups are averaged: where most x are repeated, and the points have no error bars of their own. */
export function replicatesShown({ view, group }: PlottedDataset, style: FullStyle): 'single' | 'sd' | 'sem' {
  const { x, xError, yError } = view.points
  if (style.replicates !== 'auto') return hasReplicates(view) ? style.replicates : 'single'
  return group && !xError && !yError && hasReplicates(view) && 1.5 * new Set(x).size <= x.length ? 'sd' : 'single'
}

export function meansOf(dataset: PlottedDataset, style: FullStyle): Means | undefined {
  const shown = replicatesShown(dataset, style)
  if (shown === 'single') return undefined
  const { x, y } = dataset.view.points
  const byX = new Map<number, number[]>()
  x.forEach((at, i) => {
    const values = byX.get(at) ?? []
    values.push(y[i])
    byX.set(at, values)
  })
  const sets = [...byX.values()]
  const errorOf = (values: number[]): number =>
    values.length > 1 ? standardDeviation(values) / (shown === 'sem' ? Math.sqrt(values.length) : 1) : NaN
  return {
    x: Float64Array.from(byX.keys()),
    y: Float64Array.from(sets, mean),
    yError: Float64Array.from(sets, errorOf),
    counts: Float64Array.from(sets, ({ length }) => length)
  }
}

const MEAN = 'Mean ±'

export const isMeansNote = (label: string): boolean => label.startsWith(MEAN)

/** What the legend says of the error bars. It names the datasets if others have bars with another meaning. */
export function replicateNotes(datasets: readonly PlottedDataset[], style: FullStyle): string[] {
  const all = datasets.map((dataset) => meansOf(dataset, style))
  const [least, most] = extent(all.flatMap((means) => (means ? extent(means.counts) : [])))
  if (!(least <= most)) return []
  const size = least === most ? `${least}` : `${least}–${most}`
  const isMixed = datasets.some(({ view }, n) => !all[n] && view.points.yError)
  const names = isMixed ? `${datasets.flatMap(({ name }, n) => (all[n] ? name : [])).join(', ')}: ` : ''
  return [`${names}${MEAN} ${style.replicates === 'sem' ? 'SEM' : 'SD'}, $n$ = ${size}`]
}

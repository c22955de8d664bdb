/** A checked problem cut into pieces: the points that one group has in one dataset. */
import { cumulative, pick, tabulate } from '@shared/numeric/arrays'
import { type Dataset, pointCount, type Problem, rowOf, type Source } from '../problem/problem'
import type { Labelled } from './labels'

export interface Piece {
  label: string
  /** The place of its dataset in the uncut problem. */
  dataset: number
  /** Its rows in the request, fitted or not. Undefined stands for all. */
  rows?: readonly number[]
  /** Those of the dataset's points that are its own. */
  points?: readonly number[]
}

/** In the order of the datasets and their labels. A piece may have no points. */
export function piecesOf(whole: Problem, labelled: readonly Labelled[]): Piece[] {
  return labelled.flatMap(({ rows: byLabel }, d) => {
    const dataset = whole.datasets[d]
    const pointOf = dataset.rows && new Map(dataset.rows.map((row, point) => [row, point]))
    return [...byLabel].map(([label, rows]) => ({
      label,
      dataset: d,
      rows,
      points: rows && pointOf ? rows.flatMap((row) => pointOf.get(row) ?? []) : rows
    }))
  })
}

/** The piece's part of a dataset, or of its imaginary twin. */
export function cut(dataset: Dataset, { points, rows = [] }: Piece): Dataset {
  if (!points) return dataset
  const fitted = points.map((point) => rowOf(dataset, point))
  const part = { ...dataset, x: dataset.x.map((column) => pick(column, points)), y: pick(dataset.y, points) }
  if (dataset.kind !== 'indexed') return { ...part, rows: fitted }
  // The index i starts anew in each group.
  const places = new Map(rows.map((row, i) => [row, i]))
  return { ...part, rows: fitted, x: [Float64Array.from(fitted, (row) => places.get(row) ?? NaN)] }
}

/** A dataset of a smaller problem, and where it came from. */
export interface Cutting {
  piece: Piece
  /** The place in the uncut problem, which is that of the twin for an imaginary part. */
  from: number
  /** The place in the smaller one. */
  to: number
}

/** The source over some cuttings alone; none if it touches none of them. */
export function sourceOver(source: Source, cuttings: readonly Cutting[]): Source[] {
  const { correlation } = source
  const own = source.parts.flatMap(({ dataset, size }, part) =>
    cuttings.filter(({ from }) => from === dataset).map(({ piece, to }) => ({ part, size, to, points: piece.points }))
  )
  if (own.length === 0) return []
  const parts = own.map(({ size, to, points }) => ({ dataset: to, size: points ? pick(size, points) : size }))
  if (typeof correlation === 'number') return [{ ...source, parts }]
  const offsets = cumulative(source.parts.map(({ size }) => size.length))
  const joined = own.flatMap(({ part, size, points }) => [...(points ?? size.keys())].map((i) => offsets[part] + i))
  return [{ ...source, parts, correlation: joined.map((i) => pick(correlation[i], joined)) }]
}

/** Whether a source correlates points of different groups. */
export function spansGroups({ parts, correlation }: Source, { datasets }: Problem, pieces: readonly Piece[]): boolean {
  if (correlation === 0) return false
  const labels = parts.flatMap(({ dataset }) => {
    const { complex } = datasets[dataset]
    const byPoint = Array<string>(pointCount(datasets[dataset]))
    for (const { label, points } of pieces.filter(
      (piece) => piece.dataset === (complex?.isImaginary ? complex.other : dataset)
    ))
      for (const point of points ?? tabulate(byPoint.length, (i) => i)) byPoint[point] = label
    return byPoint
  })
  if (typeof correlation === 'number') return labels.some((label) => label !== labels[0])
  return correlation.some((row, i) => row.some((rho, j) => rho !== 0 && labels[i] !== labels[j]))
}

/** An implicit curve, 0 = F(x, y), with its points and their distances from it. */
import type { DatasetRequest } from '@shared/contract/request'
import type { DatasetView, Line, Plane, ViewOptions } from '@shared/contract/view'
import { padded, type Range, shareOf, valueAtShare } from '@shared/figure/layout/scale'
import { clamp, concatenate, extent, mean, pick, sum, tabulate } from '@shared/numeric/arrays'
import { thinnedIndices } from '@shared/numeric/thinning'
import { type Dataset, rowOf } from '../problem/problem'
import { bandAt } from '../uncertainty/band'
import type { BestFit } from '../uncertainty/covariance'
import { fittedPoints } from '../uncertainty/fitted-points'
import { shownRange } from './curve-view'
import { MOST_POINTS, rawDataOf, reachOf, shownExcludedRows, variableErrors } from './shown-points'
import { gridLines, traceZeros, withLinesBetween } from './trace-zeros'

/** The x and the y range. */
type Frame = Range[]

/** Cells across the frame, and beyond each of its sides. */
const CELLS = { plain: [160, 36], costly: [48, 16] }
/** A closed curve is shown whole if that leaves the points at least this share of its longer side. */
const LEAST_SHARE = 0.4

const spanOf = ({ min, max }: Range): number => max - min

/** The lines go far beyond the frame, since equal scales and the legend widen the axes later. */
function linesIn(
  fit: BestFit,
  { models: [model], x: measured }: Dataset,
  frame: Frame
): (Line & { isClosed: boolean })[] {
  const valuesAt = (shares: Float64Array, axis: number): Float64Array =>
    shares.map((share) => valueAtShare(frame[axis], share))
  const [inner, outer] = model.isCostly ? CELLS.costly : CELLS.plain
  const [us, vs] = frame.map((range, axis) => {
    const reach = range.log ? 3 : clamp((3 * spanOf(frame[1 - axis])) / spanOf(range), 3, 100)
    const places = measured[axis].map((value) => shareOf(range, value))
    return withLinesBetween(gridLines(inner, outer, reach), places, 1 / inner)
  })
  const field = (u: Float64Array, v: Float64Array): Float64Array =>
    model.evaluate(fit.p, [valuesAt(u, 0), valuesAt(v, 1)])[0]
  return traceZeros(field, us, vs).map(({ points, isClosed }) => {
    const [x, y] = [0, 1].map((axis) =>
      valuesAt(
        Float64Array.from(points, (point) => point[axis]),
        axis
      )
    )
    return { x, y, isClosed }
  })
}

function loopsThrough(frame: Frame, lines: ReturnType<typeof linesIn>): Line[] {
  const isInside = (axis: number, value: number): boolean => value >= frame[axis].min && value <= frame[axis].max
  return lines.filter(({ x, y, isClosed }) => isClosed && x.some((at, i) => isInside(0, at) && isInside(1, y[i])))
}

/** The frame of the points, widened for closed lines that are not much larger. */
function withLoops(frame: Frame, loops: readonly Line[]): Frame {
  if (loops.length === 0) return frame
  const wide = frame.map(({ min, max, log }, axis): Range => {
    const ends = padded(extent(loops.flatMap(({ x, y }) => extent(axis === 0 ? x : y))), log)
    return { min: Math.min(min, ends[0]), max: Math.max(max, ends[1]), log }
  })
  return wide.some((range, axis) => spanOf(frame[axis]) >= LEAST_SHARE * spanOf(range)) ? wide : frame
}

/** Each edge of the band is where F ± nσ would be 0: a step along the gradient, as it appears in the frame. */
function pathOf(fit: BestFit, dataset: Dataset, lines: Line[], frame: Frame, band: ViewOptions['band']): Plane['path'] {
  if (lines.length === 0) return undefined
  const at = [concatenate(lines.map(({ x }) => x)), concatenate(lines.map(({ y }) => y))]
  const { y: level, lower, upper } = bandAt(fit, dataset, at, band ?? {})
  const units = frame.map(({ min, max, log }, axis) =>
    at[axis].map((value) => (log ? value * Math.log(max / min) : max - min))
  )
  const slopes = units.map((unit, axis) => {
    const [slope] = dataset.models[0].slope(axis).evaluate(fit.p, at)
    return slope.map((value, i) => value * unit[i])
  })
  const lengths = level.map((_, i) => Math.hypot(slopes[0][i], slopes[1][i]))
  const withGaps = (column: Float64Array): Float64Array => {
    let from = 0
    const pieces = lines.flatMap(({ x }) => {
      from += x.length
      return [column.subarray(from - x.length, from), [NaN]]
    })
    return concatenate(pieces.slice(0, -1))
  }
  const edgeOf = (edge: Float64Array): Line => {
    // Where lines cross, the gradient vanishes and the step would leave the page.
    const steps = edge.map((value, i) => clamp((level[i] - value) / lengths[i], -1, 1))
    const [x, y] = at.map((column, axis) =>
      withGaps(column.map((value, i) => value + (steps[i] * units[axis][i] * slopes[axis][i]) / lengths[i]))
    )
    return { x, y }
  }
  return { x: withGaps(at[0]), y: withGaps(at[1]), edges: [edgeOf(lower), edgeOf(upper)] }
}

/**
 * From the curve's tangent at the place to which the fit moved each point. Over its σ, a distance is the pull. The sign
 * of F is the writer's whim, so distances count outwards from a closed curve, and upwards from any other.
 */
function distancesOf(fit: BestFit, index: number, isClosed: boolean): Record<'distances' | 'sigmas', Float64Array> {
  const { x, models } = fit.cost.problem.datasets[index]
  const { residuals, sigmas } = fittedPoints(fit, index)
  const term = fit.cost.measuredTermOf(index)
  const feet = x.map((column, variable) => {
    const shifts = term?.shiftsAt(fit.p)?.byVariable.get(variable)
    return column.map((value, i) => value + (shifts?.[i] ?? 0))
  })
  const [byX, byY] = [0, 1].map((variable) => models[0].slope(variable).evaluate(fit.p, feet)[0])
  const lengths = byX.map((slope, i) => Math.hypot(slope, byY[i]))
  const [middleX, middleY] = feet.map(mean)
  const outwards = (i: number): number => byX[i] * (feet[0][i] - middleX) + byY[i] * (feet[1][i] - middleY)
  const sign = sum(lengths.map((length, i) => (isClosed ? outwards(i) : byY[i]) / length || 0)) < 0 ? 1 : -1
  return {
    distances: residuals.map((residual, i) => (sign * residual) / lengths[i]),
    sigmas: sigmas.map((sigma, i) => sigma / lengths[i])
  }
}

export function implicitView(request: DatasetRequest, fit: BestFit, index: number, options: ViewOptions): DatasetView {
  const { problem } = fit.cost
  const dataset = problem.datasets[index]
  const raw = rawDataOf(request)
  const rows = shownExcludedRows(request, dataset, raw)
  const excluded = { x: pick(raw.x[0], rows), y: pick(raw.y, rows), rows }
  const errors = [0, 1].map((variable) => variableErrors(problem, index, variable))
  const axes = [options, { xMin: options.yMin, xMax: options.yMax, logX: options.logY }]
  const aroundPoints = axes.map(({ logX: log = false }, axis): Range => {
    const [min, max] = padded(reachOf(dataset.x[axis], errors[axis], axis === 0 ? excluded.x : excluded.y, log), log)
    return { min, max, log }
  })
  const whole = linesIn(fit, dataset, aroundPoints)
  const loops = loopsThrough(aroundPoints, whole)
  const frame = withLoops(aroundPoints, loops)
  const shown = frame.map(({ min, max, log }, axis): Range => {
    const [from, to] = shownRange([min, max], axes[axis])
    return { min: from, max: to, log }
  })
  const isSame = shown.every(({ min, max }, axis) => min === aroundPoints[axis].min && max === aroundPoints[axis].max)
  const path = pathOf(fit, dataset, isSame ? whole : linesIn(fit, dataset, shown), shown, options.band)

  const [x, y] = dataset.x
  const { distances, sigmas } = distancesOf(fit, index, loops.length > 0)
  const kept = thinnedIndices(x, [y, distances], { most: MOST_POINTS, logX: options.logX, logY: options.logY })
  const [xError, yError] = errors.map((sizes) => sizes && pick(sizes, kept))
  return {
    kind: 'plane',
    total: x.length,
    range: [frame[0].min, frame[0].max],
    points: {
      x: pick(x, kept),
      y: pick(y, kept),
      rows: tabulate(kept.length, (n) => rowOf(dataset, kept[n])),
      xError,
      yError,
      sigma: problem.scaled ? undefined : pick(sigmas, kept)
    },
    excluded,
    plane: { yRange: [frame[1].min, frame[1].max], path, distances: pick(distances, kept) }
  }
}

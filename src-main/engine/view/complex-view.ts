/** Complex data as a Bode plot, a Nyquist plot, or their two parts over x. */
import type { DatasetRequest } from '@shared/contract/request'
import type { ComplexForm, DatasetView, Plane, Trace, ViewOptions } from '@shared/contract/view'
import { padded } from '@shared/figure/layout/scale'
import { concatenate, extent, median, type Numbers, tabulate } from '@shared/numeric/arrays'
import { thinnedIndices } from '@shared/numeric/thinning'
import type { Problem } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'
import { IMAGINARY, type Reading, readingsOf, REAL } from './complex-readings'
import { ComplexTraces, type DrawnCurve } from './complex-traces'
import { curveRange, shownRange } from './curve-view'
import { MOST_POINTS, rangeAround, rangeOfCounts, reachOf } from './shown-points'

function usualForm({ data }: DatasetRequest): ComplexForm {
  if (data.type !== 'xy' || !data.phase) return 'nyquist'
  return data.decibel ? 'bode-db' : 'bode'
}

/** A sweep over a decade or more whose middle point lies nearer to the middle of a log axis than of a linear one. */
function isLogSweep(x: Float64Array): boolean {
  const [low, high] = extent(x)
  if (!(low > 0 && high >= 10 * low)) return false
  const middle = median(x)
  const offLinear = Math.abs((middle - low) / (high - low) - 0.5)
  const offLog = Math.abs(Math.log(middle / low) / Math.log(high / low) - 0.5)
  return offLog < offLinear
}

/** The band lies across the curve: an error along it moves no part of the line. */
function nyquistPath({ x: places, poles, values }: DrawnCurve, band: ViewOptions['band']): Plane['path'] {
  const [x, y] = [REAL, IMAGINARY].map((reading) =>
    values.read(reading).map((value, i) => (Number.isFinite(value) && !poles.has(places[i]) ? value : NaN))
  )
  const stepAt = (along: Float64Array, i: number): number =>
    (Number.isFinite(along[i + 1]) ? along[i + 1] : along[i]) -
    (Number.isFinite(along[i - 1]) ? along[i - 1] : along[i])
  const normals = Array.from(x, (_, i): [number, number] => {
    const length = Math.hypot(stepAt(x, i), stepAt(y, i))
    return [-stepAt(y, i) / length, stepAt(x, i) / length]
  })
  const across = (i: number): Reading => ({
    of: (re, im) => normals[i][0] * re + normals[i][1] * im,
    slopes: () => normals[i]
  })
  const [lower, upper] = values.band(across, band).map((steps) => ({
    x: x.map((value, i) => value + steps[i] * normals[i][0]),
    y: y.map((value, i) => value + steps[i] * normals[i][1])
  }))
  return { x, y, edges: [lower, upper] }
}

/** All points, and the curve and its band too unless they stray far from them. */
function nyquistRange({ points, excluded }: Trace, path: Plane['path'], axis: 'x' | 'y'): [number, number] {
  const reach = reachOf(points.y, points.yError, excluded.y, false)
  const [floor, ceiling] = padded(reach, false, 0.6)
  const ends = path ? [path, ...path.edges].flatMap((line) => extent(line[axis])) : []
  return padded(extent([...reach, ...ends.filter((end) => end > floor && end < ceiling)]), false)
}

/** Those that can be seen in the plane, and those among the residuals, which have another x axis. */
function nyquistPoints(traces: ComplexTraces, logX: boolean): Numbers {
  const { x } = traces
  if (x.length <= MOST_POINTS) return tabulate(x.length, (i) => i)
  const most = MOST_POINTS / 2
  const inPlane = thinnedIndices(traces.measured(REAL), [traces.measured(IMAGINARY)], { most })
  const inStrip = thinnedIndices(x, traces.residuals(), { most, logX })
  return [...new Set(concatenate([inPlane, inStrip]).sort())]
}

/** The axes are those of the two parts here, so the options say nothing about x. */
function nyquistView(traces: ComplexTraces, { band }: ViewOptions): DatasetView {
  const logX = traces.hasOneVariable && isLogSweep(traces.x)
  const kept = nyquistPoints(traces, logX)
  const curve = traces.curve([REAL, IMAGINARY], extent(traces.x), logX, false)
  const [re, im] = [REAL, IMAGINARY].map((reading) => traces.trace(reading, kept, undefined, { logX }))
  const path = curve && nyquistPath(curve, band)
  return {
    kind: 'plane',
    total: traces.x.length,
    range: nyquistRange(re, path, 'x'),
    points: {
      x: re.points.y,
      y: im.points.y,
      rows: re.points.rows,
      xError: re.points.yError,
      yError: im.points.yError
    },
    excluded: { x: re.excluded.y, y: im.excluded.y, rows: re.excluded.rows },
    complex: { form: 'nyquist', parts: [re, im], logX },
    plane: { yRange: nyquistRange(im, path, 'y'), path }
  }
}

export function complexView(
  request: DatasetRequest,
  problem: Problem,
  index: number,
  fit: BestFit | undefined,
  asked: ViewOptions
): DatasetView {
  const traces = new ComplexTraces(request, problem, index, fit)
  const form = asked.complex ?? usualForm(request)
  if (form === 'nyquist') return nyquistView(traces, asked)
  const { x, xError, excludedX, hasOneVariable } = traces
  const all = concatenate([x, excludedX])
  const [first, last] = extent(all)
  const logX = asked.logX ?? (hasOneVariable && isLogSweep(all))
  const logY = asked.logY ?? form === 'bode'
  const options = { ...asked, logX, logY }
  const readings = readingsOf(form, request.data.type === 'xy' && request.data.radians)
  const range = hasOneVariable ? rangeAround(x, xError, excludedX, logX) : rangeOfCounts(first, last)
  const columns = [...readings.map((reading) => traces.measured(reading)), ...traces.residuals()]
  const kept = thinnedIndices(x, columns, { most: MOST_POINTS, range: shownRange(range, options), logX, logY })
  const along = curveRange(request, traces.parts[0], range, [first, last], options)
  const curve = traces.curve(readings, along, logX, logY)
  const [upper, lower] = readings.map((reading) => traces.trace(reading, kept, curve, options))
  return {
    kind: hasOneVariable ? 'xy' : 'several',
    total: x.length,
    range,
    ...upper,
    complex: { form, parts: [upper, lower], logX }
  }
}

/**
 * Contours of two parameters. The work is done in coordinates in which the covariance ellipse is the unit circle.
 * A few rays from the minimum give a polygon; its longest side is then split again and again by moving the
 * midpoint along the normal onto the contour, which follows a banana that rays alone would cut short.
 */
import type { FitResult } from '@shared/contract/result'
import { clamp } from '@shared/numeric/arrays'
import type { BestFit } from './covariance'
import { firstCrossing } from '../minimize/crossing'
import { Profiler } from './profile'

type Contour = NonNullable<FitResult['contours']>[number]
type Point = readonly [number, number]

const RAYS = 8
const POINTS = 64
/** In standard deviations: a contour that reaches this far is reported as open. */
const REACH = 30

function traceLevel(fit: BestFit, pair: readonly [number, number], nsigma: number): Contour['levels'][number] {
  const { covariance, cost, p } = fit
  const [i, j] = pair
  const [si, sj] = [covariance.error(i), covariance.error(j)]
  const rho = covariance.between(i, j) / si / sj
  const level = { nsigma, probability: 1 - Math.exp(-(nsigma ** 2) / 2), closed: true }
  if (!(si > 0 && sj > 0)) return { ...level, closed: false, x: [], y: [] }
  const across = Math.sqrt(Math.max(1 - rho * rho, 1e-16))
  const toValues = ([u, v]: Point): number[] => [p[i] + si * u, p[j] + sj * (rho * u + across * v)]
  const within = (values: number[]): number[] =>
    values.map((value, n) => clamp(value, cost.lower[pair[n]], cost.upper[pair[n]]))
  const profiler = new Profiler(fit, pair)
  // Beyond a limit the excess rises steeply, so that the contour runs along it.
  const excess = (point: Point): number => {
    const values = toValues(point)
    const [a, b] = within(values)
    const beyond = Math.hypot((a - values[0]) / si, (b - values[1]) / sj)
    return profiler.excess([a, b], nsigma) + 1000 * beyond
  }
  const shoot = (from: Point, direction: Point, guess: number, reach: number): Point => {
    const atStart = excess(from)
    const along = (t: number): Point => [
      from[0] - Math.sign(atStart) * t * direction[0],
      from[1] - Math.sign(atStart) * t * direction[1]
    ]
    const t =
      Math.abs(atStart) < 1e-4
        ? 0
        : firstCrossing((distance) => excess(along(distance)), atStart, guess, Infinity, reach)
    if (Number.isNaN(t) && atStart < 0) level.closed = false
    return along(Number.isNaN(t) ? (reach === REACH ? REACH : 0) : t)
  }

  const points = Array.from({ length: RAYS }, (_, n) =>
    shoot([0, 0], [Math.cos((2 * Math.PI * n) / RAYS), Math.sin((2 * Math.PI * n) / RAYS)], nsigma, REACH)
  )
  while (points.length < POINTS) {
    const sides = points.map((a, n) => [
      points[(n + 1) % points.length][0] - a[0],
      points[(n + 1) % points.length][1] - a[1]
    ])
    const lengths = sides.map(([du, dv]) => Math.hypot(du, dv))
    const n = lengths.indexOf(Math.max(...lengths))
    const [[du, dv], length] = [sides[n], lengths[n]]
    if (!(length > 0)) break
    const middle: Point = [points[n][0] + du / 2, points[n][1] + dv / 2]
    points.splice(
      n + 1,
      0,
      Math.hypot(...middle) > 0.9 * REACH ? middle : shoot(middle, [dv / length, -du / length], length / 20, 4 * length)
    )
  }
  const values = points.map((point) => within(toValues(point)))
  return { ...level, x: values.map(([x]) => x), y: values.map(([, y]) => y) }
}

export function contourOf(fit: BestFit, names: [string, string]): Contour {
  const { free } = fit.cost.problem
  return {
    names,
    levels: [1, 2].map((nsigma) => traceLevel(fit, [free.indexOf(names[0]), free.indexOf(names[1])], nsigma))
  }
}

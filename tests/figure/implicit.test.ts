import { expect, it } from 'vitest'
import { runFit } from '@main/engine/fit'
import { gridLines, traceZeros } from '@main/engine/view/trace-zeros'
import { viewsOf } from '@main/engine/view/views'
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import type { ViewOptions } from '@shared/contract/view'
import { draw, flawsOf } from './support'

const GRID = gridLines(60, 16, 2)
const trace = (f: (u: number, v: number) => number) => traceZeros((us, vs) => us.map((u, i) => f(u, vs[i])), GRID, GRID)

/** Sixteen points on half a circle of radius 2, by turns 0.05 outside and inside it. */
const OFFSETS = Array.from({ length: 16 }, (_, i) => (i % 2 ? -0.05 : 0.05))
const arc = (model = '0 = x^2 + y^2 - r^2', rest: Partial<DatasetRequest> = {}): DatasetRequest => ({
  data: {
    type: 'xy',
    x: OFFSETS.map((offset, i) => (2 + offset) * Math.cos(i / 5)),
    y: OFFSETS.map((offset, i) => (2 + offset) * Math.sin(i / 5))
  },
  model,
  uncertainties: [{ value: 0.1 }, { axis: 'x', value: 0.1 }],
  ...rest
})

function viewOf(dataset: DatasetRequest, options: ViewOptions = {}) {
  const request: FitRequest = { datasets: [dataset] }
  return viewsOf(request, runFit(request), options)[0]
}

it('traces a small circle as one closed line without corners', () => {
  const [{ points, isClosed }, ...others] = trace((u, v) => Math.hypot(u - 0.4, v - 0.5) - 0.03)
  expect([isClosed, others, points.at(-1)]).toEqual([true, [], points[0]])
  points.slice(1).forEach(([u, v], i) => {
    expect(Math.hypot(u - 0.4, v - 0.5)).toBeCloseTo(0.03, 9)
    expect(0.03 - Math.hypot((u + points[i][0]) / 2 - 0.4, (v + points[i][1]) / 2 - 0.5)).toBeLessThan(1e-4)
  })
})

it.each([0.5, 0.5123])('finds both branches of a hyperbola, and no line at its pole at %d', (pole) => {
  const branches = trace((u, v) => v - 0.5 - 0.02 / (u - pole))
  expect(branches.map(({ isClosed }) => isClosed)).toEqual([false, false])
  for (const [u, v] of branches.flatMap(({ points }) => points)) expect((v - 0.5) * (u - pole)).toBeCloseTo(0.02, 7)
})

it('draws no line along a jump, or along the edge of where F has values', () => {
  const points = trace((u, v) => v - (u < 0.41 ? 0.2 : 0.7) + 0 * Math.sqrt(u)).flatMap((branch) => branch.points)
  expect(points.length).toBeGreaterThan(60)
  for (const [u, v] of points) expect(v).toBeCloseTo(u < 0.41 ? 0.2 : 0.7, 8)
})

it('shows the whole circle of an arc, with a band as wide as the error of the radius', () => {
  const { plane, points } = viewOf(arc(), { band: { nsigma: 2 } })
  const { x, y, edges } = plane!.path!
  expect([x.at(-1), y.at(-1)]).toEqual([x[0], y[0]])
  expect(plane!.yRange[0]).toBeLessThan(-2)
  x.forEach((_, i) => {
    expect(Math.hypot(x[i], y[i])).toBeCloseTo(2, 6)
    const radii = edges.map((edge) => Math.hypot(edge.x[i], edge.y[i])).sort()
    // The radius is a mean of 16 with σ = 0.1.
    radii.forEach((radius, side) => expect(radius).toBeCloseTo(side ? 2.05 : 1.95, 4))
  })
  for (const errors of [points.xError, points.yError, points.sigma])
    errors!.forEach((error) => expect(error).toBeCloseTo(0.1))
})

it.each(['0 = x^2 + y^2 - r^2', 'sqrt(x^2 + y^2) = abs(r)'])('counts distances outwards for %s', (model) => {
  const { plane, points } = viewOf(arc(model, { uncertainties: [] }))
  plane!.distances!.forEach((distance, i) => expect(distance).toBeCloseTo(OFFSETS[i], 6))
  expect([points.xError, points.yError, points.sigma]).toEqual([undefined, undefined, undefined])
})

it('keeps a circle round, unless told otherwise, and shows an excluded point where it is', () => {
  const stretchOf = (equalScales?: boolean) => {
    const scene = draw(arc(undefined, { exclude: [0] }), { equalScales })
    const { x, y, layers } = scene.areas[0]
    expect(layers.find(({ element }) => element.key === '0.excluded')).toMatchObject({ x: Float64Array.of(2.05) })
    expect([...scene.hints, ...flawsOf(scene)]).toEqual([])
    return ((x.to - x.from) / (x.max - x.min)) * ((y.max - y.min) / (y.from - y.to))
  }
  expect(stretchOf()).toBeCloseTo(1, 2)
  expect(stretchOf(false)).toBeGreaterThan(1.3)
})

it('follows a curve up to its points where they crowd beside a pole', () => {
  const x = [1, 2, 4, 10, 100, 1000, 10_000]
  const data = { type: 'xy', x, y: x.map((at) => 1 + 3 / at) } as const
  const { path } = viewOf({ data, model: '0 = y - 1 - a/x', uncertainties: [{ value: 0.1 }] }).plane!
  expect(path!.x.some((at, i) => at > 0 && at < 1.2 && path!.x[i + 1] > 0)).toBe(true)
})

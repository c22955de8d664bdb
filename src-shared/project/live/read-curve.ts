/**
 * Readings through a calibration y = f(x; p), with the slopes that propagate their errors. Forwards those are ∂f/∂x
 * and ∂f/∂p. Backwards, by the implicit function theorem, ∂x/∂y = 1/f′ and ∂x/∂p = −(∂f/∂p)/f′.
 */
import { buildNode } from '../../formula/build'
import { differentiate } from '../../formula/derivative'
import { evaluateColumns } from '../../formula/evaluate'
import { Graph } from '../../formula/graph'
import { indicesWhere, pick } from '../../numeric/arrays'
import { type Crossings, crossingsOf, type CurveAt } from '../../numeric/inversion'
import { conversionFactor } from '../../table/conversion'
import { parsedModel } from '../parsed-models'
import type { Borrowed, Calibration, FittedCurve } from './schema'

export interface Readout {
  values: Float64Array
  byReading: Float64Array
  /** By the key of each parameter. */
  byParameter: Map<string, Float64Array>
  /** How far the value moves with the scatter of one point of the calibration. */
  scatter: Float64Array
  /** The rows whose reading is beyond the calibrated range, is never reached, or is reached more than once. */
  outside: number[]
  unreached: number[]
  ambiguous: number[]
}

/** The search beyond the range goes out by these multiples of its width. */
const REACHES = [0.5, 5, 100, 1e4]
/** A reading at the very end of the range must not fall out of it by rounding. */
const MARGIN = 1e-9

export const valueIn = ({ keys, values }: Borrowed, key: string): number => values[keys.indexOf(key)] ?? NaN

export const curveIn = (borrowed: Borrowed | undefined, { group }: Calibration): FittedCurve | undefined =>
  borrowed?.curves.find((curve) => curve.group === group)

export const unitRead = ({ units }: Pick<FittedCurve, 'units'>, isInverse: boolean): string =>
  isInverse ? units.y : units.x

/** Into the unit of the calibration. Undefined where the reading is another kind of quantity. */
export const readingFactor = (from: string, to: string): number | undefined =>
  from && to ? conversionFactor(from, to) : 1

/** f and f′, and on request ∂f/∂p for each parameter. */
function evaluator(
  borrowed: Borrowed,
  curve: FittedCurve
): (x: Float64Array, withParameters?: boolean) => Float64Array[] {
  const { formula, definitions, variable, parameters, range } = curve
  const graph = new Graph()
  const root = buildNode(graph, parsedModel(formula, { definitions }).expression, { variable, span: range })
  const roots = [root, ...[variable, ...Object.keys(parameters)].map((name) => differentiate(graph, root, name))]
  return (x, withParameters) =>
    evaluateColumns(withParameters ? roots : roots.slice(0, 2), x.length, (name) =>
      name === variable ? x : valueIn(borrowed, parameters[name])
    )
}

/** Within the range if there are any, and else in the narrowest widening of it that has some. */
function nearestCrossings(at: CurveAt, levels: Float64Array, [low, high]: readonly number[]): Crossings {
  const found = crossingsOf(at, levels, low, high)
  let inner = 0
  for (const reach of REACHES.map((share) => share * (high - low))) {
    const rows = indicesWhere(levels.length, (row) => found.counts[row] === 0 && Number.isFinite(levels[row]))
    const open = pick(levels, rows)
    // The grid is finest at the first end, so the side below is searched in a mirror.
    const mirrored: CurveAt = (x) => {
      const [values, slopes] = at(x.map((place) => -place))
      return [values, slopes.map((slope) => -slope)]
    }
    const above = crossingsOf(at, open, high + inner, high + reach)
    const below = crossingsOf(mirrored, open, inner - low, reach - low)
    rows.forEach((row, n) => {
      found.counts[row] = Math.min(2, above.counts[n] + below.counts[n])
      found.x[row] = above.counts[n] > 0 ? above.x[n] : -below.x[n]
    })
    inner = reach
  }
  return found
}

export function readCurve(
  borrowed: Borrowed,
  curve: FittedCurve,
  { isInverse, extrapolates }: Calibration,
  given: Float64Array,
  factor: number
): Readout {
  const at = evaluator(borrowed, curve)
  const margin = MARGIN * (curve.range[1] - curve.range[0])
  const low = curve.range[0] - margin
  const high = curve.range[1] + margin
  const readings = given.map((value) => value * factor)
  const { x: found, counts } = isInverse
    ? nearestCrossings(at, readings, [low, high])
    : { x: readings, counts: new Uint8Array(readings.length).fill(1) }
  const rowsWith = (test: (row: number) => boolean): number[] =>
    indicesWhere(readings.length, (row) => Number.isFinite(readings[row]) && test(row))
  const isOutside = (row: number): boolean => found[row] < low || found[row] > high
  const x = found.map((place, row) => (counts[row] !== 1 || (isOutside(row) && !extrapolates) ? NaN : place))
  const [y, slopes, ...byParameter] = at(x, true)
  const perY = slopes.map((slope) => (isInverse ? 1 / slope : 1))
  const isAmbiguous = (row: number): boolean => counts[row] > 1 && (extrapolates === true || !isOutside(row))
  return {
    // A model that is flat in x has a value even where there is no x.
    values: x.map((place, row) => (isInverse || Number.isNaN(place) ? place : y[row])),
    byReading: (isInverse ? perY : slopes).map((slope) => slope * factor),
    byParameter: new Map(
      Object.values(curve.parameters).map((key, j) => [
        key,
        byParameter[j].map((slope, row) => (isInverse ? -slope * perY[row] : slope))
      ])
    ),
    scatter: y.map((height, row) => (curve.scatter ?? NaN) * Math.abs(height) ** curve.power * perY[row]),
    outside: rowsWith((row) => counts[row] > 0 && isOutside(row) && !isAmbiguous(row)),
    unreached: rowsWith((row) => counts[row] === 0 || (Number.isFinite(x[row]) && !Number.isFinite(y[row]))),
    ambiguous: rowsWith(isAmbiguous)
  }
}

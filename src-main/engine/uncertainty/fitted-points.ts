/**
 * What the bootstraps that keep the design add their noise to. Where x was measured, that is the curve at the fitted
 * true x, and a new residual is shared out between x and y as the fit itself would share it. Keeping the measured x
 * would simulate x that was set, on which the orthogonal fit is biased.
 */
import { addScaled } from '@shared/numeric/arrays'
import type { MeasuredCost } from '../costs/measured-x/measured-cost'
import { tangentShifts, timesSlope } from '../costs/measured-x/tangents'
import { pointSigmas } from '../costs/point-errors'
import { predict } from '../costs/predictor'
import type { Dataset } from '../problem/problem'
import type { BestFit } from './covariance'

export interface FittedPoints {
  f: Float64Array
  residuals: Float64Array
  /** Of the residuals. */
  sigmas: Float64Array
}

export function fittedPoints({ cost, p }: BestFit, index: number): FittedPoints {
  const term = cost.measuredTermOf(index)
  if (!term) {
    const dataset = cost.problem.datasets[index]
    const [f] = predict(dataset, p)
    const residuals = f.map((value, i) => dataset.y[i] - value)
    return { f, residuals, sigmas: pointSigmas(cost.problem, index, p, 'total') }
  }
  term.covarianceAt(p)
  const { points } = term
  const own = (column: Float64Array): Float64Array => points.partOf(column, index).slice()
  const sigmas = points.y.map((_, i) => Math.hypot(...points.components.map(({ t }) => t[i])))
  return { f: own(points.model[0]), residuals: own(term.residuals()), sigmas: own(sigmas) }
}

function shareOut(term: MeasuredCost, p: Float64Array): (datasets: Dataset[]) => Dataset[] {
  const { points } = term
  const covariance = term.covarianceAt(p)
  const fitted = term.shiftsAt(p)?.byVariable
  const f = points.model[0].slice()
  return (datasets) => {
    const y = new Float64Array(f.length)
    for (const member of points.members) points.partOf(y, member).set(datasets[member].y)
    const w = y.map((value, i) => value - f[i])
    covariance?.solve(w)
    const moves = new Map<number, Float64Array>()
    for (const [variable, shift] of tangentShifts(points, w)) {
      addScaled(y, -1, timesSlope(points, variable, shift))
      moves.set(
        variable,
        shift.map((value, i) => (fitted?.get(variable)?.[i] ?? 0) - value)
      )
    }
    return datasets.map((dataset, d) => {
      if (!points.members.includes(d)) return dataset
      const x = dataset.x.map((column, variable) => {
        const move = moves.get(variable)
        return move ? points.partOf(move, d).map((value, i) => column[i] + value) : column
      })
      return { ...dataset, x, y: points.partOf(y, d) }
    })
  }
}

/** Takes datasets whose y is the `f` of `fittedPoints` plus new residuals, and moves their measured x to match. */
export function withMeasuredX({ cost, p }: BestFit): (datasets: Dataset[]) => Dataset[] {
  const steps = cost.measuredTerms.map((term) => shareOut(term, p))
  return (datasets) => steps.reduce((moved, step) => step(moved), datasets)
}

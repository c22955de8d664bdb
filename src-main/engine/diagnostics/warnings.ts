import type { Statistics, Warning } from '@shared/contract/result'
import { isLinearIn } from '@shared/formula/derivative'
import { dependsOn } from '@shared/formula/graph'
import { indicesWhere, isAscending, median, norm, pick, sum } from '@shared/numeric/arrays'
import { brief, count, listRows, listWords } from '@shared/words'
import { plainWeights } from '../costs/point-errors'
import { predict } from '../costs/predictor'
import { rangeIntegral } from '../costs/unbinned-cost'
import { edgeParameters, flatStretch } from '../minimize/descend'
import { clampTo } from '../minimize/limits'
import { type Dataset, degreesOfFreedom, ofDataset, pointCount, type Problem, rootsOf, rowOf } from '../problem/problem'
import { orderAlongX } from '../problem/read-data'
import type { BestFit } from '../uncertainty/covariance'
import { PROFILE_REACH, profileErrors } from '../uncertainty/profile'
import { fewRunsProbability } from './runs-test'

const POOR_P_VALUE = 0.001
/** Fitted residuals alternate more than independent ones, so the true rate of false alarms is below this. */
const FEW_RUNS = 0.005

export function missingVariableHint(problem: Problem): string {
  const constant = problem.datasets.find(
    ({ kind, models }) => kind !== 'indexed' && !dependsOn(models[0].root, models[0].variables)
  )
  return constant
    ? ` The formula does not contain ${listWords(constant.models[0].variables)}: write that name for the variable.`
    : ''
}

function unidentifiable({ cost, p, covariance }: BestFit): Warning[] {
  const { free } = cost.problem
  const edges = edgeParameters(cost.problem)
  const warning = (indices: number[], message: string): Warning => ({
    code: 'unidentifiable',
    message,
    parameters: indices.map((j) => free[j])
  })
  return [
    ...covariance.idle.map((j) => {
      if (!edges.includes(j))
        return warning(
          [j],
          `${free[j]} has no effect on the fit here, so its value means nothing. Fix it, or remove it from the formula.`
        )
      const [low, high] = flatStretch(cost, p, j).map((end) => brief(end, 7))
      return warning(
        [j],
        `${free[j]} places a sharp edge, and any value from ${low} to ${high} fits equally well, so it has no standard error. Quote that range, or smooth the edge with erf.`
      )
    }),
    ...covariance.entangled.map((group) => {
      const remedy =
        missingVariableHint(cost.problem) ||
        ' Fix one of them, or merge them into one parameter. If x lies far from zero, subtract a constant from it.'
      return warning(
        group,
        `The data cannot tell ${listWords(group.map((j) => free[j]))} apart: only a combination is determined, so their separate values mean nothing.${remedy}`
      )
    })
  ]
}

/** A large error on a nonlinear parameter may hide that the cost is no parabola; its profile tells. */
function lopsided(fit: BestFit): Warning[] {
  const { cost, p, covariance, value } = fit
  const { free } = cost.problem
  const isLinear = (j: number): boolean =>
    cost.hasConstantWeights && rootsOf(cost.problem).every((root) => isLinearIn(root, [free[j]]))
  const isParabola = (j: number): boolean =>
    [-1, 1].every((sign) => {
      const step = p.map((centre, k) => centre + ((sign * covariance.between(j, k)) / covariance.error(j) || 0))
      const inside = clampTo(cost, step)
      return (
        inside.some((moved, k) => moved !== step[k]) ||
        Math.abs(Math.log((cost.value(step) - value) / covariance.unit)) < 0.7
      )
    })
  const suspects = indicesWhere(
    p.length,
    (j) => covariance.error(j) > 0.3 * Math.abs(p[j]) && !isLinear(j) && !isParabola(j)
  )
  return suspects.flatMap((j): Warning[] => {
    const [down, up] = profileErrors(fit, j)
    const parameters = [free[j]]
    const [openBelow, openAbove] = [-down, up].map((delta) => !(delta <= PROFILE_REACH * covariance.error(j)))
    if (openBelow || openAbove) {
      const side = !openBelow ? 'upper limit' : !openAbove ? 'lower limit' : 'limits'
      return [
        {
          code: 'unidentifiable',
          parameters,
          message: `The data set no ${side} on ${free[j]}, so its error means little. Measure over a wider range, fix it, or use a simpler model.`
        }
      ]
    }
    if (Math.max(-down, up) < 2 * covariance.error(j)) return []
    return [
      {
        code: 'approximate-errors',
        parameters,
        message: `The error of ${free[j]} is far from symmetric (${brief(down, 2)}, +${brief(up, 2)}). Quote its profile errors.`
      }
    ]
  })
}

function atBound({ cost, p, covariance }: BestFit): Warning[] {
  return cost.problem.free.flatMap((name, j): Warning[] => {
    const near = 1e-6 * Math.min(covariance.error(j) || 0, cost.upper[j] - cost.lower[j], Math.abs(p[j]))
    const side = p[j] - cost.lower[j] <= near ? 'lower' : cost.upper[j] - p[j] <= near ? 'upper' : undefined
    const message = `${name} ended on its ${side} limit, ${brief(p[j], 7)}, so its symmetric error misleads. Widen the limit, fix ${name} there, or quote profile errors.`
    return side ? [{ code: 'at-bound', parameters: [name], message }] : []
  })
}

export function noFreedom(problem: Problem): Warning[] {
  if (degreesOfFreedom(problem) > 0) return []
  const points = problem.datasets.reduce((total, dataset) => total + pointCount(dataset), 0)
  const consequence = problem.scaled
    ? 'the match says nothing and no error can be estimated'
    : 'the match does not test the model'
  return [
    {
      code: 'no-dof',
      message: `With ${count(points, 'point')} for ${count(problem.free.length, 'free parameter')}, ${consequence}. Add points, or fix a parameter.`
    }
  ]
}

/** Residuals from left to right. Repeats at one x have no order, so they count as one. Overwrites `residuals`. */
function alongX(dataset: Dataset, residuals: Float64Array): Float64Array {
  const [x] = dataset.x
  const order = isAscending(x) ? undefined : orderAlongX(dataset)
  const [places, pooled] = order ? [pick(x, order), pick(residuals, order)] : [x, residuals]
  let slot = 0
  for (let rank = 1; rank < places.length; rank++) {
    if (places[rank] === places[rank - 1]) pooled[slot] += pooled[rank]
    else pooled[++slot] = pooled[rank]
  }
  return pooled.subarray(0, slot + 1)
}

/** 0 where the model is below `least`. */
function residualsOf(dataset: Dataset, p: Float64Array, least: number): Float64Array {
  const [[values], { y }] = [predict(dataset, p), dataset]
  for (let i = 0; i < values.length; i++) values[i] = values[i] < least ? 0 : y[i] - values[i]
  return values
}

function longRuns({ cost, p }: BestFit): Warning[] {
  const { problem } = cost
  return problem.datasets.flatMap((dataset, d): Warning[] => {
    if (dataset.kind === 'unbinned' || dataset.x.length > 1 || dataset.models.length > 1) return []
    // The sign of a residual says little where less than a few counts are expected.
    const isCounted = dataset.cost === 'poisson' || dataset.kind === 'histogram'
    let residuals = residualsOf(dataset, p, isCounted ? 5 : -Infinity)
    if (norm(residuals) <= 1e-10 * norm(dataset.y)) return []
    const term = cost.correlatedTerms.find(
      ({ members, components }) => members.includes(d) && components.some(({ correlation }) => correlation !== 0)
    )
    if (term) residuals = term.partOf(term.whitenedResiduals(p), d)
    if (fewRunsProbability(alongX(dataset, residuals)) >= FEW_RUNS) return []
    return [
      {
        code: 'poor-fit',
        message: `The residuals${ofDataset(problem, dataset)} run in long stretches of one sign, so the model misses a trend and the errors are too small. Look at the residuals, and try another model.`
      }
    ]
  })
}

function poorFit(fit: BestFit, { pValue, chi2, ndf }: Statistics): Warning[] {
  if (pValue === null || pValue >= POOR_P_VALUE) return longRuns(fit)
  const advice = fit.cost.isRobust
    ? 'χ² counts the outliers in full, although the loss plays them down. Check that the other points fit.'
    : 'Check the model, look for outliers, and check that no uncertainty is missing.'
  return [
    {
      code: 'poor-fit',
      message: `χ²/ndf is ${brief(chi2 ?? NaN)}/${ndf} (p < 0.001): the points scatter about the model more than their uncertainties allow. ${advice}`
    }
  ]
}

/** A density holds nearly all of its probability where the data lie, and never more than all. */
export function notNormalized(problem: Problem, p: Float64Array): Warning[] {
  return problem.datasets.flatMap((dataset): Warning[] => {
    if (dataset.kind !== 'unbinned' || dataset.normalize) return []
    const [area] = rangeIntegral(dataset)(p, false)
    if (area < 1.001 && area > 0.99 - 12 / pointCount(dataset)) return []
    return [
      {
        code: 'not-normalized',
        message: `The formula${ofDataset(problem, dataset)} integrates to ${brief(area, 3)} over the range of the data, not to 1, so the result is biased. Switch on normalize.`
      }
    ]
  })
}

/**
 * A correlated share s of the data also scales their scatter, so a curve below them gains χ² (Peelle's puzzle). With
 * a free amplitude it sinks by about ρ s² χ² of its height, which is √ρ s χ² times that source's own size.
 */
function sunkByScale({ cost: { problem } }: BestFit, { chi2 }: Statistics): Warning[] {
  const sinks = problem.sources.some(({ shareOfData = 0, correlation }) => {
    const rho = typeof correlation === 'number' ? correlation : meanCorrelation(correlation)
    return Math.sqrt(rho) * shareOfData * (chi2 ?? 0) > 0.5
  })
  const message =
    'A correlated uncertainty relative to the data pulls the curve below the points, so the result is biased. Make it relative to the model.'
  return sinks ? [{ code: 'approximate-errors', message }] : []
}

function meanCorrelation(matrix: readonly Float64Array[]): number {
  return (sum(matrix.map(sum)) - matrix.length) / (matrix.length * (matrix.length - 1))
}

/** A loss that takes most points for outliers rests on the few that happen to lie on the curve. */
function tooNarrowLoss({ cost: { problem }, p }: BestFit): Warning[] {
  return problem.datasets.flatMap((dataset, d): Warning[] => {
    if (dataset.loss === 'linear') return []
    const weights = plainWeights(problem, d)
    const typical = median(predict(dataset, p)[0].map((value, i) => Math.abs(dataset.y[i] - value) * weights[i]))
    // Tukey's loss ignores a point at its scale altogether; the others only begin to play it down there.
    if (typical <= (dataset.loss === 'bisquare' ? 0.5 : 2) * dataset.lossScale) return []
    const message = `Most points${ofDataset(problem, dataset)} count as outliers: the typical residual is ${brief(typical, 2)} ${problem.scaled ? 'in units of y' : 'σ'}, and lossScale is ${brief(dataset.lossScale)}. The errors are far too small. Raise lossScale, or give the right uncertainties.`
    return [{ code: 'approximate-errors', message }]
  })
}

/** Rates or background-subtracted counts do not scatter by their own square root. */
function notCounts(problem: Problem): Warning[] {
  return problem.datasets.flatMap((dataset): Warning[] => {
    const point = dataset.cost === 'poisson' ? dataset.y.findIndex((n) => Math.abs(n - Math.round(n)) > 1e-6) : -1
    if (point < 0) return []
    const place = listRows([rowOf(dataset, point)], dataset.edges ? 'bin' : 'row') + ofDataset(problem, dataset)
    const message = `The Poisson cost needs whole counts, and ${place} holds ${brief(dataset.y[point], 7)}, so the errors may be wrong. Fit the raw counts, or use chi2 with uncertainties.`
    return [{ code: 'approximate-errors', message }]
  })
}

function onErrors({ cost: { problem }, covariance }: BestFit, { sse }: Statistics): Warning[] {
  const warnings: Warning[] = []
  // Residuals in the last bits of y are rounding, and errors scaled by them mean nothing.
  const rounding = 1e-14 * Math.hypot(...problem.datasets.map(({ y }) => norm(y)))
  if (problem.scaled && !Number.isNaN(covariance.unit) && Math.sqrt(sse ?? NaN) <= rounding)
    warnings.push({
      code: 'exact-fit',
      message:
        'The model passes exactly through every point, so their scatter gives no errors. Give the uncertainties of y.'
    })
  if (covariance.approximate) {
    warnings.push({
      code: 'approximate-errors',
      message:
        'The cost is not smoothly curved upwards in every direction here, so the errors are only rough. Quote profile errors.'
    })
  }
  if (problem.scaled && problem.constraints.length > 0) {
    warnings.push({
      code: 'approximate-errors',
      message:
        'Without uncertainties each point counts with σ = 1, so the pull of a constraint depends on the unit of y. Give the uncertainties of y.'
    })
  }
  return warnings
}

export function warningsFor(fit: BestFit, statistics: Statistics): Warning[] {
  const { problem } = fit.cost
  return [
    ...noFreedom(problem),
    ...unidentifiable(fit),
    ...atBound(fit),
    ...poorFit(fit, statistics),
    ...lopsided(fit),
    ...notNormalized(problem, fit.p),
    ...sunkByScale(fit, statistics),
    ...tooNarrowLoss(fit),
    ...notCounts(problem),
    ...onErrors(fit, statistics)
  ]
}

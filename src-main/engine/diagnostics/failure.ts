import type { Warning } from '@shared/contract/result'
import { indicesWhere } from '@shared/numeric/arrays'
import { brief, listRows, listWords } from '@shared/words'
import { sideOf } from '../costs/model-weighted-cost'
import { pointSigmas } from '../costs/point-errors'
import { deviance } from '../costs/poisson-cost'
import { predict } from '../costs/predictor'
import type { TotalCost } from '../costs/total-cost'
import { InputError } from '@shared/input-error'
import { axesOf } from '../minimize/axes'
import { blockedParameters } from '../minimize/folds'
import { linearizeAt, LocalModel } from '../minimize/local-model'
import type { Minimum } from '../minimize/trust-region'
import { refuseZeroUncertainty } from '../problem/check-costs'
import { ofDataset, rowOf } from '../problem/problem'
import { hintsOn, idleRateHint } from './undetermined'

/** Why the cost does not exist at p. A covariance that is singular whatever the parameters is bad input. */
function whyUndefined(cost: TotalCost, p: Float64Array): string {
  const { problem } = cost
  for (const [d, dataset] of problem.datasets.entries()) {
    const [f, ...slopes] = predict(dataset, p, true)
    const at = (points: number[]): string =>
      `${listRows(
        points.map((point) => rowOf(dataset, point)),
        dataset.kind === 'histogram' ? 'bin' : 'row'
      )}${ofDataset(problem, dataset)} (${points.length > 1 ? 'the first at ' : ''}${dataset.models[0].variables[0]} = ${brief(dataset.x[0][points[0]])})`
    const missing = indicesWhere(
      f.length,
      (i) => !Number.isFinite(f[i]) || slopes.some((column) => !Number.isFinite(column[i]))
    )
    if (missing.length > 0) {
      const failure = dataset.models[0].failureAt(
        p,
        dataset.x.map((column) => column.subarray(missing[0], missing[0] + 1))
      )
      if (failure) return `${failure}. It fails in ${at(missing)}, for any parameters that were tried.`
      return `The formula has no finite value or slope in ${at(missing)}, for any parameters that were tried. Look for a division by zero, or a logarithm or root of a negative number, and change the formula or exclude those rows.`
    }
    if (dataset.isImplicit)
      return `No curve that the equation${ofDataset(problem, dataset)} describes came near the points, for any parameters that were tried. Check its signs, or give start values.`
    const side = sideOf(dataset)
    const weightless = indicesWhere(dataset.weighting ? f.length : 0, (i) => side * f[i] <= 0)
    if (weightless.length > 0)
      return `The model is 0, or on the other side of 0 than the data, in ${at(weightless)}, where weights of ${dataset.weighting} have no value. Exclude those rows, or fit without the weights.`
    const impossible = indicesWhere(f.length, (i) =>
      dataset.cost === 'nll' || dataset.approximatesCounts
        ? f[i] <= 0
        : dataset.cost === 'poisson' && deviance(dataset.y[i], f[i]) === Infinity
    )
    if (impossible.length > 0)
      return `The model is zero or negative in ${at(impossible)}, where a likelihood needs it positive. Add a background term, or give start values and limits that keep it positive.`
    if (dataset.cost !== 'chi2') continue
    const sigmas = pointSigmas(problem, d, p, 'total')
    const steep = dataset.kind === 'xy' ? indicesWhere(f.length, (i) => !Number.isFinite(sigmas[i])) : []
    if (steep.length > 0)
      return `The model has no finite slope in ${at(steep)}, so the x uncertainty cannot be projected onto y there. Set it to 0 in those rows, or exclude them.`
    const remedy = 'Its uncertainty follows the model or its slope, which is zero there. Add an absolute y uncertainty.'
    refuseZeroUncertainty(
      problem,
      dataset,
      indicesWhere(f.length, (i) => sigmas[i] === 0),
      remedy
    )
  }
  if (cost.correlatedTerms.some((term) => !term.covarianceAt(p))) {
    throw new InputError(
      'The total covariance of the data is not positive definite: some points are fully correlated and have no uncertainty of their own. Add an independent uncertainty.'
    )
  }
  return 'The cost overflows for all parameters that were tried. Rescale the data, or give start values.'
}

/** The parameters that make up most of the direction in which the cost is flattest. */
function loosestParameters(cost: TotalCost, p: Float64Array): string[] {
  const local = new LocalModel(p.length)
  if (linearizeAt(cost, p, local) === Infinity) return cost.problem.free
  const { singular, directions } = axesOf(local)
  const flattest = directions[singular.indexOf(Math.min(...singular))]
  return cost.problem.free.filter((_, j) => Math.abs(flattest[j]) > 0.1)
}

export function explainFailure(cost: TotalCost, { p, outcome }: Minimum): Warning {
  const warning = (message: string, parameters?: string[]): Warning => ({ code: 'not-converged', message, parameters })
  if (outcome === 'undefined') return warning(whyUndefined(cost, p))
  const { free } = cost.problem
  if (outcome === 'converged') {
    const remedy = cost.isRobust
      ? ' Every point lies beyond the scale of the loss: raise lossScale.'
      : hintsOn(cost.problem, free).hint || ' Check the formula, or give start values near the data.'
    return warning(
      `${listWords(free)} ${free.length > 1 ? 'have' : 'has'} no effect on the fit, so nothing was fitted.${idleRateHint(cost.problem, free) ?? remedy}`,
      free
    )
  }
  const blocked = outcome === 'stalled' ? blockedParameters(cost, p).map((j) => free[j]) : []
  const loose = blocked.length > 0 ? blocked : loosestParameters(cost, p)
  const reason =
    outcome === 'exhausted'
      ? `the cost keeps falling as ${listWords(loose)} ${loose.length > 1 ? 'run' : 'runs'} away`
      : `it stopped short of one, at the edge of where the formula exists or while moving ${listWords(loose)}`
  return warning(
    `The fit found no minimum: ${reason}. The model may not suit these data. Try a simpler one, set limits, or fix ${loose.length > 1 ? 'one of them' : 'it'}.${hintsOn(cost.problem, loose).hint}`,
    loose
  )
}

/** The optional analyses of a request: checked before the fit, and run after it. */
import type { FitRequest } from '@shared/contract/request'
import type { FitResult } from '@shared/contract/result'
import { InputError } from '@shared/input-error'
import { finiteOrNull } from '@shared/numeric/arrays'
import type { Problem } from './problem/problem'
import { requireParameter } from './problem/read-parameters'
import { checkBandSize } from './uncertainty/band'
import type { Progress } from './progress'
import { bootstrap } from './uncertainty/bootstrap'
import type { Helpers } from './uncertainty/bootstrap-draws'
import { contourOf } from './uncertainty/contour'
import type { BestFit } from './uncertainty/covariance'
import { bandOf, bandPositions, columnsAt, predictionsOf } from './uncertainty/predict'
import { profileCurve, profileErrors } from './uncertainty/profile'
import {
  checkPair,
  convergenceValues,
  identifiabilityOf,
  replicateSets,
  replicateValues,
  startRanges,
  summaryOf
} from './uncertainty/repeats'
import { checkBootstrap } from './uncertainty/resample'

function contourPairs({ contours }: FitRequest, { free }: Problem): [string, string][] {
  if (contours === true) return free.flatMap((a, n) => free.slice(n + 1).map((b): [string, string] => [a, b]))
  return contours || []
}

export function checkAnalyses(request: FitRequest, problem: Problem): void {
  const [first] = problem.datasets
  for (const pair of contourPairs(request, problem)) {
    for (const name of pair) requireParameter(name, problem.names, 'contours')
    if (pair[0] === pair[1] || pair.some((name) => problem.fixed.has(name)))
      throw new InputError(`A contour needs two different free parameters, and ${pair.join(' and ')} are not.`)
  }
  if (first.isImplicit && (request.band ?? request.predict))
    throw new InputError(
      'An implicit curve has no single y at an x, so it gives no band or prediction as numbers. The figure draws its band; for numbers, write y with solve(…).'
    )
  if (first.complex && request.predict?.y) throw new InputError('predict.y needs a real model. Remove it.')
  if (request.band)
    checkBandSize(columnsAt(first, bandPositions(first, request.band), 'band.x')[0].length, request.band)
  if (request.predict?.x) columnsAt(first, request.predict.x, 'predict.x')
  if (request.predict?.y && (first.x.length > 1 || first.models.length > 1))
    throw new InputError('predict.y needs one formula in one variable. Remove it.')
  if (request.bootstrap) checkBootstrap(problem, request.bootstrap.method ?? 'data', request.bootstrap.groups)
  if (request.replicates) replicateSets(request, problem)
  if (request.convergence) startRanges(request.convergence, problem)
  if (request.identifiability) checkPair(request.identifiability, problem)
}

/** The band and the predictions of one dataset. */
export function addCurves(
  result: FitResult,
  { band, predict }: Pick<FitRequest, 'band' | 'predict'>,
  fit: BestFit,
  dataset: number
): void {
  if (band) result.band = bandOf(fit, band, dataset)
  if (predict) Object.assign(result, predictionsOf(fit, predict, dataset))
}

/** Adds what the request asks for to the result. */
export function addAnalyses(
  result: FitResult,
  request: FitRequest,
  fit: BestFit,
  progress?: Progress,
  helpers?: Helpers
): void {
  const { problem } = fit.cost
  if (request.profile) {
    const curves = problem.free.map((name, j) => {
      progress?.('profiles', j / problem.free.length)
      const errors = profileErrors(fit, j)
      Object.assign(result.parameters[name], { errorDown: finiteOrNull(errors[0]), errorUp: finiteOrNull(errors[1]) })
      return [name, profileCurve(fit, j, errors)] as const
    })
    result.profiles = Object.fromEntries(curves)
  }
  if (request.contours) {
    result.contours = contourPairs(request, problem).map((pair, n, all) => {
      progress?.('contours', n / all.length)
      return contourOf(fit, pair)
    })
  }
  addCurves(result, request, fit, 0)
  const { warnings = [], values, ...summary } = request.bootstrap ? bootstrap(fit, request, progress, helpers) : {}
  Object.assign(result, summary)
  result.warnings.push(...warnings)
  if (request.replicates)
    result.replicates = summaryOf(replicateValues(request, problem), replicateSets(request, problem).length)
  const fromStarts = request.convergence && convergenceValues(fit.cost, request.convergence, progress)
  if (fromStarts) result.convergence = summaryOf(fromStarts, request.convergence?.count ?? 0)
  if (request.identifiability)
    result.identifiability = identifiabilityOf(
      request.identifiability,
      request.identifiability.map((name) => result.parameters[name].error ?? NaN),
      values,
      fromStarts
    )
}

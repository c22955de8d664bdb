/** Writes a fit as a NumPy and SciPy script that holds its data, states its cost, and repeats it. */
import type { FitRequest } from '@shared/contract/request'
import { tabulate } from '@shared/numeric/arrays'
import { movingEdgesOf } from '../kernel/jumps'
import { degreesOfFreedom, type Problem } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'
import { derivedEstimate } from '../uncertainty/derived'
import { CostWriter, needsHolding } from './python-cost'
import { calledDefinitions, opening } from './python-definitions'
import { gaussNewtonByDifferences, MINIMISE_BY_SLOPES } from './python-differences'
import { askedAs, formulasOf, modelCheck, overflowsAt, ScriptModels, suffixOf } from './python-models'
import * as pieces from './python-pieces'
import { block, pythonArray, pythonMatrix, pythonString } from './python-text'

function parameters(fit: BestFit): string {
  const { names, free, fixed, lower, upper } = fit.cost.problem
  const { covariance } = fit
  const perName = (values: Float64Array, absent: number): Float64Array =>
    tabulate(names.length, (n) => values[free.indexOf(names[n])] ?? absent)
  const withoutError = names.filter((name) => !(covariance.error(free.indexOf(name)) >= 0) || fixed.has(name))
  const reasons = [
    ...withoutError.map((name) => [name, fixed.has(name) ? 'fixed' : 'not determined']),
    ...derivedWithoutError(fit)
  ]
  const steps = (covariance.unit > 0 ? covariance.factor : covariance.steps).map((column) => perName(column, 0))
  return [
    `NAMES = [${names.map(pythonString).join(', ')}]`,
    `WITHOUT_ERROR = {${reasons.map(([name, reason]) => `${pythonString(name)}: "${reason}"`).join(', ')}}`,
    `LOWER = ${pythonArray(perName(lower, -Infinity))}`,
    `UPPER = ${pythonArray(perName(upper, Infinity))}`,
    "# Fitwright's result is the start, and its covariance sets the size of the search steps.",
    `START = ${pythonArray(names.map((name) => fixed.get(name) ?? fit.p[free.indexOf(name)]))}`,
    `SCALE = ${pythonMatrix(names.map((_, n) => steps.map((step) => step[n])))}`,
    `UNIT = ${covariance.unit || 1}  # the rise of the cost over one such step`
  ].join('\n')
}

/** Why a derived quantity has no error, for each that has none. */
function derivedWithoutError(fit: BestFit): [name: string, reason: string][] {
  return [...fit.cost.problem.derived.keys()].flatMap((name): [string, string][] => {
    const { error, undetermined } = derivedEstimate(fit, name)
    return error === null ? [[name, undetermined ? 'not determined' : 'no error']] : []
  })
}

/** An edge that moves through a bin leaves the cost without a second derivative. */
export const hasJumps = ({ datasets }: Problem): boolean =>
  datasets.some(({ edges, models }) => edges && movingEdgesOf(models[0]).length > 0)

function covarianceFactor(fit: BestFit, takesComplexStep: boolean, holds: boolean): string[] {
  const { problem } = fit.cost
  if (hasJumps(problem) || fit.covariance.approximate) return [pieces.NO_HESSIAN]
  if (!fit.cost.isSumOfSquares) return [pieces.HESSIAN]
  const scatter = problem.scaled
    ? `np.sum(weights(p) * residuals(p) ** 2) / ${Math.max(1, degreesOfFreedom(problem))}  # SSE/ndf`
    : '1  # the given uncertainties are absolute'
  return [
    block('def scatter(p):', [`return ${scatter}`]),
    takesComplexStep ? pieces.GAUSS_NEWTON : gaussNewtonByDifferences(fit, holds)
  ]
}

/** For a fit without groups. */
export function pythonScript(request: FitRequest, fit: BestFit): string {
  const { problem } = fit.cost
  const { datasets, names } = problem
  const models = new ScriptModels(request)
  const formulas = datasets.map((dataset, d) => formulasOf(request, askedAs(problem, d), dataset))
  const modelOf = (d: number, isWhole?: boolean): string => `model${suffixOf(problem, d, isWhole)}`
  const definitions = datasets.flatMap((dataset, d) =>
    dataset.complex?.isImaginary
      ? []
      : models.model(modelOf(d, true), formulas[d], dataset, names, overflowsAt(dataset, fit.p))
  )
  const { takeComplexStep: takesComplexStep, areSlow } = models
  const holds = !takesComplexStep && needsHolding(fit.cost)
  const cost = new CostWriter(fit.cost, fit.p, {
    takesComplexStep,
    holds,
    hasConstraints: problem.constraints.length > 0,
    modelOf,
    labelsOf: (d) => request.datasets[askedAs(problem, d)]
  })
  const derived = models.derived(datasets[0].models[0].variables[0])
  const check = modelCheck(fit, formulas)
  // Printing the formulas has shown what they need.
  const called = calledDefinitions(models.needs)
  const constants = cost.constants().map(([name, value]) => `${name} = ${value}`)
  return `${[
    ...opening(request, models.needs, [constants.join('\n')]),
    ...definitions,
    parameters(fit),
    ...cost.classes(),
    ...cost.functions(),
    ...covarianceFactor(fit, takesComplexStep, holds),
    ...(derived.length > 0 ? [...derived, pieces.DERIVED] : []),
    ...check,
    ...called,
    ...cost.helpers(),
    areSlow ? MINIMISE_BY_SLOPES : pieces.MINIMISE,
    block('def plot(p):', [
      'import matplotlib.pyplot as plt',
      ...cost.plot('plt.figure().add_subplot()'),
      'plt.show()'
    ]),
    pieces.main(derived.length > 0, check.length > 0)
  ].join('\n\n\n')}\n`
}

/** Warnings about parameters that the data do not pin down. */
import type { Combination, Warning } from '@shared/contract/result'
import { roundedText, roundEstimate } from '@shared/figure/rounding'
import { likelyMeaning } from '@shared/formula/likely-meaning'
import { brief, listWords } from '@shared/words'
import { edgeParameters, flatStretch } from '../minimize/descend'
import { clampTo } from '../minimize/limits'
import { type Dataset, modelsOf, type Problem } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'
import { PROFILE_REACH, profileErrors } from '../uncertainty/profile'

function missingVariableHint(problem: Problem): string {
  const isConstant = ({ models: [model] }: Dataset): boolean => !model.dependsOn(model.variables)
  const constant = problem.datasets.find(
    (dataset) =>
      dataset.kind !== 'indexed' &&
      isConstant(dataset) &&
      (!dataset.complex || isConstant(problem.datasets[dataset.complex.other]))
  )
  return constant
    ? ` The formula does not contain ${listWords(constant.models[0].variables)}: write that name for the variable.`
    : ''
}

/** Why some of these parameters have no effect, where they are the rates of reactions that cannot run. */
export const idleRateHint = ({ idleReactions = [] }: Problem, names: readonly string[]): string | undefined =>
  idleReactions.find(({ rates }) => names.some((name) => rates.includes(name)))?.advice

/** What the formula may have been meant to say, where some of its parameters are not determined. */
export function hintsOn(problem: Problem, names: readonly string[]): { hint: string } & Pick<Warning, 'meant'> {
  const missing = missingVariableHint(problem)
  const {
    name,
    formula,
    advice = ''
  } = likelyMeaning(names, problem.datasets[0].models[0].variables, missing !== '') ?? {}
  return { hint: missing + advice, ...(name && formula ? { meant: { name, formula } } : {}) }
}

const combinationText = (combination: Combination): string =>
  `${combination.formula} = ${roundedText(roundEstimate(combination))}`

export function unidentifiable({ cost, p, covariance }: BestFit, combinations: readonly Combination[]): Warning[] {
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
          `${free[j]} has no effect on the fit here, so its value means nothing.${idleRateHint(cost.problem, [free[j]]) ?? ' Fix it, or remove it from the formula.'}`
        )
      const [low, high] = flatStretch(cost, p, j).map((end) => brief(end, 7))
      return warning(
        [j],
        `${free[j]} places a sharp edge, and any value from ${low} to ${high} fits equally well, so it has no standard error. Quote that range, or smooth the edge with erf.`
      )
    }),
    ...covariance.entangled.map((group) => {
      const { hint, ...meant } = hintsOn(
        cost.problem,
        group.map((j) => free[j])
      )
      const remedy =
        hint ||
        ' Fix one of them, or merge them into one parameter. If x lies far from zero, subtract a constant from it.'
      const known = combinations.filter(({ parameters }) => parameters.includes(free[group[0]])).map(combinationText)
      const determined =
        known.length > 0 ? `${listWords(known)} ${known.length > 1 ? 'are' : 'is'}` : 'a combination is'
      const found = warning(
        group,
        `The data cannot tell ${listWords(group.map((j) => free[j]))} apart: only ${determined} determined, so their separate values mean nothing.${remedy}`
      )
      return { ...found, ...meant }
    })
  ]
}

/** A large error on a nonlinear parameter may hide that the cost is no parabola; its profile tells. `warned` need no second word. */
export function lopsided(fit: BestFit, warned: readonly string[], among = [...fit.p.keys()]): Warning[] {
  const { cost, p, covariance, value } = fit
  const { free } = cost.problem
  const isLinear = (j: number): boolean =>
    cost.hasConstantWeights && modelsOf(cost.problem).every((model) => model.isLinearIn([free[j]]))
  const isParabola = (j: number): boolean =>
    [-1, 1].every((sign) => {
      const step = p.map((centre, k) => centre + ((sign * covariance.between(j, k)) / covariance.error(j) || 0))
      const inside = clampTo(cost, step)
      return (
        inside.some((moved, k) => moved !== step[k]) ||
        Math.abs(Math.log((cost.value(step) - value) / covariance.unit)) < 0.7
      )
    })
  const suspects = among.filter((j) => covariance.error(j) > 0.3 * Math.abs(p[j]) && !isLinear(j) && !isParabola(j))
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
    const reach = Math.max(-down, up) / covariance.error(j)
    if ((reach < 2 && reach > 0.1) || warned.includes(free[j])) return []
    return [
      {
        code: 'approximate-errors',
        parameters,
        message: `The error of ${free[j]} is far from symmetric (${brief(down, 2)}, +${brief(up, 2)}). Quote its profile errors.`
      }
    ]
  })
}

/** A fit of groups as parts that are independent for given shared values, with the steps that a script searches by. */
import { InputError } from '@shared/input-error'
import { addScaled, sum, tabulate } from '@shared/numeric/arrays'
import { TotalCost } from '../costs/total-cost'
import type { Minimised } from '../diagnostics/statistics'
import type { Family, Group } from '../groups/family'
import { absorbReduction, reduce, type Reduction } from '../groups/reduction'
import { axesOf } from '../minimize/axes'
import { LocalModel } from '../minimize/local-model'
import { degreesOfFreedom, type Problem } from '../problem/problem'

export interface Part extends Minimised {
  /** One, or all where they are tied. */
  groups: Group[]
  /** The name in the result for each of its problem's `names`. */
  keys: string[]
  /** Over those names, each about one error long: first the steps that all parts share, then its own. */
  steps: Float64Array[]
}

export interface Parts {
  parts: Part[]
  sharedSteps: number
  /** The rise of the cost over one step. */
  unit: number
}

/** Without limits, since a value that rests on one has an error too. */
function reduceFreely({ cost: { problem }, p }: Minimised, shared: readonly string[]): Reduction {
  const endless = (end: number): Float64Array => p.map(() => end)
  const cost = new TotalCost({ ...problem, lower: endless(-Infinity), upper: endless(Infinity) })
  const reduction = reduce({ cost, sharedAt: shared.map((name) => problem.free.indexOf(name)) }, p)
  if (reduction) return reduction
  throw new InputError(
    'The cost of a group has no slope where the fit ended, so a script cannot repeat it. Exclude it.'
  )
}

function sharedStepsOf(reductions: readonly Reduction[], size: number): Float64Array[] {
  const model = new LocalModel(size)
  for (const reduction of reductions) absorbReduction(model, reduction)
  return axesOf(model).unitSteps()
}

export function partsOf(family: Family, overall: Problem, minimised: readonly Minimised[]): Parts {
  const { isTied, groups, settings } = family
  const shared = isTied ? [] : family.shared
  const reductions = minimised.map((part) => reduceFreely(part, shared))
  const sharedSteps = sharedStepsOf(reductions, shared.length)
  const ndf = degreesOfFreedom(overall)
  const unit = (overall.scaled && ndf > 0 && sum(reductions.map(({ local }) => local.squares)) / ndf) || 1
  const parts = minimised.map((part, g): Part => {
    const { names, free } = part.cost.problem
    const { responses, steps } = reductions[g]
    const followed = sharedSteps.map((step) => {
      const moved = new Float64Array(free.length)
      responses.forEach((response, n) => addScaled(moved, step[n], response))
      return moved
    })
    const places = names.map((name) => free.indexOf(name))
    return {
      ...part,
      groups: isTied ? groups : [groups[g]],
      keys: isTied ? names : names.map((name) => settings.keyOf(name, groups[g].label)),
      steps: [...followed, ...steps].map((step) =>
        tabulate(names.length, (n) => (step[places[n]] ?? 0) * Math.sqrt(unit))
      )
    }
  })
  return { parts, sharedSteps: sharedSteps.length, unit }
}

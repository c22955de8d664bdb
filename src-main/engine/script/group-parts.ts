/** A fit of groups as parts that are independent for given shared values, with the steps that a script searches by. */
import { InputError } from '@shared/input-error'
import { addScaled, sum, tabulate } from '@shared/numeric/arrays'
import { TotalCost } from '../costs/total-cost'
import type { Minimised } from '../diagnostics/statistics'
import type { Group } from '../groups/family'
import { absorbReduction, nonlinearPlaces, reduce, type Reduction } from '../groups/reduction'
import { axesOf } from '../minimize/axes'
import { LocalModel } from '../minimize/local-model'
import type { Grouped } from '../outcome'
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

/** Without limits, since a value that rests on one has an error too. What has run away does not follow the shared ones. */
function reduceFreely({ cost: { problem }, p }: Minimised, shared: readonly string[], isAdrift: boolean): Reduction {
  const endless = (end: number): Float64Array => p.map(() => end)
  const cost = new TotalCost({ ...problem, lower: endless(-Infinity), upper: endless(Infinity) })
  const member = { cost, sharedAt: shared.map((name) => problem.free.indexOf(name)) }
  const reduction = reduce(member, p)
  const followed = isAdrift ? reduce({ ...member, heldAt: nonlinearPlaces(member) }, p) : reduction
  if (reduction && followed) return { ...reduction, responses: followed.responses }
  throw new InputError(
    'The cost of a group has no slope where the fit ended, so a script cannot repeat it. Exclude it.'
  )
}

function sharedStepsOf(reductions: readonly Reduction[], size: number): Float64Array[] {
  const model = new LocalModel(size)
  for (const reduction of reductions) absorbReduction(model, reduction)
  return axesOf(model).unitSteps()
}

export function partsOf({ family, fitOf }: Grouped, overall: Problem, minimised: readonly Minimised[]): Parts {
  const { isTied, groups, settings } = family
  const shared = isTied ? [] : family.shared
  const reductions = minimised.map((part, g) => reduceFreely(part, shared, !fitOf(g).fit))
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

/**
 * The second fit of a comparison. The lowest minimum is not always the one to take: where two terms of a model can
 * change places, a fit with k₁ shared may let k₂ play its part, and so test the wrong parameter.
 */
import { localName } from '@shared/contract/groups'
import { extent, median } from '@shared/numeric/arrays'
import type { GroupPlan } from '../groups/fit-groups'
import type { FitOutcome } from '../outcome'
import type { Progress } from '../progress'

function valueIn({ result: { parameters } }: FitOutcome, name: string, label: string): number {
  return (parameters[localName(name, label)] ?? parameters[name])?.value ?? NaN
}

/** Whether in some group `name` and another parameter have each come nearer to the other's value than to their own. */
function hasSwapped({ family }: GroupPlan, name: string, before: FitOutcome, after: FitOutcome): boolean {
  return family.groups.some(({ label, names }) => {
    const gap = (now: string, then: string): number =>
      Math.abs(Math.log(Math.abs(valueIn(after, now, label) / valueIn(before, then, label))))
    return names.some((other) => gap(name, other) < gap(name, name) && gap(other, name) < gap(other, other))
  })
}

/** From the first fit's values. A parameter that becomes shared starts in the middle of its values, and at their ends. */
function descents(plan: GroupPlan, name: string, own: FitOutcome): FitOutcome[] {
  const valuesOf = (wanted: string): number[] =>
    plan.family.groups.map(({ label }) => valueIn(own, wanted, label)).filter(Number.isFinite)
  const usual = new Map(plan.family.whole.names.map((other) => [other, median(valuesOf(other))]))
  const values = valuesOf(name)
  return [...new Set([median(values), ...extent(values)])].map((start) =>
    plan.fitFrom((other, label) => {
      const value = other === name ? start : valueIn(own, other, label)
      return Number.isNaN(value) ? (usual.get(other) ?? NaN) : value
    })
  )
}

export function otherFit(plan: GroupPlan, name: string, own: FitOutcome, progress?: Progress): FitOutcome {
  const height = ({ reached }: FitOutcome): number => reached?.value ?? Infinity
  const lowest = (all: readonly FitOutcome[]): FitOutcome | undefined =>
    all.filter(({ reached }) => reached).sort((a, b) => height(a) - height(b))[0]
  const near = descents(plan, name, own)
  const searched = plan.fit(progress)
  return lowest([...near, searched].filter((fit) => !hasSwapped(plan, name, own, fit))) ?? lowest(near) ?? searched
}

/** Differences and ratios between the groups' values of one parameter. */
import { localName } from '@shared/contract/groups'
import type { Comparison } from '@shared/contract/result'
import { finiteOrNull } from '@shared/numeric/arrays'
import { coverageFactor } from '../diagnostics/distributions'
import { movedBy } from '../minimize/folds'
import type { FitOutcome } from '../outcome'

type Contrast = Comparison['contrasts'][number]

/** Up to so many groups, each is set against each. More are set against the first. */
const MOST_PAIRED = 6

function pairsOf(labels: readonly string[]): [group: string, against: string][] {
  const references = labels.length <= MOST_PAIRED ? labels : labels.slice(0, 1)
  return references.flatMap((against, n) => labels.slice(n + 1).map((group): [string, string] => [group, against]))
}

/** For a phase, the turn after which the curve is the same. */
function periodOf({ grouped, result }: FitOutcome, name: string, label: string): number | undefined {
  const group = grouped?.family.groups.findIndex((own) => own.label === label) ?? -1
  const { fit } = (group >= 0 && grouped?.fitOf(group)) || {}
  if (!fit || result.parameters[localName(name, label)].fixed) return undefined
  const { cost, p, covariance } = fit
  const j = cost.problem.free.findIndex((key) => key === name || key === localName(name, label))
  const rise = (change: number): number => Math.abs(cost.value(movedBy(p, j, change)) - cost.value(p)) / covariance.unit
  return [Math.PI, 2 * Math.PI, 180, 360].find(
    (turn) => rise(turn) < 1e-6 && rise(turn / 3) > 1e-3 && rise(-turn) < 1e-6
  )
}

/** `local` is the fit in which the parameter is local. The ratio's interval is symmetric in its logarithm. */
export function contrastsOf(local: FitOutcome, name: string, level: number): Contrast[] {
  const { result, grouped, problem } = local
  if (!grouped) return []
  const reach = coverageFactor(level, problem.scaled ? (result.statistics.ndf ?? 0) : Infinity)
  const estimateOf = (label: string): { key: string; value: number; error: number } => {
    const key = localName(name, label)
    const { value = null, error = null, fixed = false } = result.parameters[key] ?? {}
    return { key, value: value ?? NaN, error: fixed ? 0 : (error ?? NaN) }
  }
  const known = grouped.family.groups.map(({ label }) => label).filter((label) => estimateOf(label).error >= 0)
  // A dead well is no reference, and its own contrasts say nothing.
  const open = new Set(result.warnings.flatMap(({ code, groups = [] }) => (code === 'unidentifiable' ? groups : [])))
  const labels = known.length > MOST_PAIRED ? known.filter((label) => !open.has(label)) : known
  const period = periodOf(local, name, labels[0])
  return pairsOf(labels).map(([group, against]): Contrast => {
    const a = estimateOf(group)
    const b = estimateOf(against)
    const covariance = grouped.between(a.key, b.key)
    const errorOf = (byA: number, byB: number): number =>
      Math.sqrt((byA * a.error) ** 2 + (byB * b.error) ** 2 - 2 * byA * byB * covariance)
    const error = errorOf(1, 1)
    const gap = a.value - b.value - (period ? period * Math.round((a.value - b.value) / period) : 0)
    const difference: Contrast['difference'] = {
      value: gap,
      error: finiteOrNull(error),
      interval: [finiteOrNull(gap - reach * error), finiteOrNull(gap + reach * error)]
    }
    const hasRatio = !period && a.value * b.value > 0 && [a, b].every((own) => Math.abs(own.value) > reach * own.error)
    if (!hasRatio) return { group, against, difference }
    const value = a.value / b.value
    const relative = errorOf(1 / a.value, 1 / b.value)
    const fold = Math.exp(reach * relative)
    const interval: Contrast['difference']['interval'] = [finiteOrNull(value / fold), finiteOrNull(value * fold)]
    return { group, against, difference, ratio: { value, error: finiteOrNull(value * relative), interval } }
  })
}

/** The bootstrap of a fit that is held group by group. Points are drawn within their group, and all are refitted together. */
import type { FitRequest } from '@shared/contract/request'
import type { FitResult, Warning } from '@shared/contract/result'
import { finiteOrNull } from '@shared/numeric/arrays'
import { TotalCost } from '../costs/total-cost'
import type { Minimum } from '../minimize/trust-region'
import type { Progress } from '../progress'
import { Random } from '../random'
import { caveats, spreadOf } from '../uncertainty/bootstrap'
import { commonResiduals, resamplerFor } from '../uncertainty/resample'
import type { BlockFit } from './block-fit'
import { descendTogether } from './descend-together'
import { optionsOf } from './minimum'
import { type Member, reduce } from './reduction'
import { groupWords } from './remarks'

type Summary = Pick<FitResult, 'bootstrap' | 'bootstrapInfo' | 'warnings'>

const openIn = (member: Member, { p, outcome }: Minimum): number =>
  (outcome === 'converged' ? reduce(member, p)?.open : undefined) ?? Infinity

/** One refit: the value under each key, which is NaN in a group that its resample leaves open. */
function refitter(
  block: BlockFit,
  method: Parameters<typeof resamplerFor>[1]
): (random: Random) => Map<string, number> | undefined {
  const { minimum, family } = block
  const options = optionsOf(minimum.members)
  const residuals = commonResiduals(
    block.fits.filter((fit) => fit !== undefined),
    method
  )
  const resamplers = block.fits.map((fit) => fit && resamplerFor(fit, method, undefined, residuals))
  const open = minimum.members.map((member, g) => openIn(member, minimum.minima[g]))
  const given = family.keys.map((key) => [key, block.parameter(key).value ?? NaN] as const)
  const derived = family.derived.values.map((own) => ({ ...own, inputs: block.inputsOf(own.name, own.group) }))
  return (random) => {
    const members = minimum.members.map((member, g) => {
      const problem = resamplers[g]?.(random)
      return problem ? { ...member, cost: new TotalCost({ ...problem, rest: undefined }) } : member
    })
    const { minima, outcome } = descendTogether(members, minimum, options)
    if (outcome !== 'converged') return undefined
    const isSound = members.map((member, g) => openIn(member, minima[g]) <= open[g])
    const values = new Map(given)
    for (const [key, { group, j, isShared }] of block.places)
      values.set(key, isShared || isSound[group] ? minima[group].p[j] : NaN)
    for (const { key, name, inputs } of derived) {
      const p = Float64Array.from(inputs, (input) => values.get(input) ?? NaN)
      values.set(key, family.derived.models.get(name)?.evaluate(p, [])[0][0] ?? NaN)
    }
    return values
  }
}

function onLostRefits({ places, family }: BlockFit, draws: ReadonlyMap<string, number[]>): Warning[] {
  const isThin = (key: string): boolean => {
    const own = draws.get(key) ?? []
    return own.filter(Number.isNaN).length > 0.05 * own.length
  }
  const groups = [
    ...new Set([...places].flatMap(([key, { group }]) => (isThin(key) ? family.groups[group].label : [])))
  ]
  const message = `More than 5 % of the bootstrap refits found no single minimum in the ${groupWords(groups)} and are left out there, so the spread may be too small. Add limits, or use a simpler model.`
  return groups.length > 0 ? [{ code: 'approximate-errors', groups, message }] : []
}

export function blockBootstrap(
  block: BlockFit,
  asked: NonNullable<FitRequest['bootstrap']>,
  result: FitResult,
  progress?: Progress
): Summary {
  const { method = 'data', count = 1000, records = 0 } = asked
  const estimates = Object.entries({ ...result.parameters, ...result.derived }).filter(
    ([key]) => !result.parameters[key]?.fixed
  )
  const draws = new Map(estimates.map(([key]): [string, number[]] => [key, []]))
  const determined = estimates.flatMap(([key, { error }]) => (error === null ? [] : key))
  const refit = refitter(block, method)
  const random = new Random(block.family.whole.seed)
  let failed = 0
  for (let n = 0; n < count; n++) {
    progress?.('bootstrap', n / count)
    const values = refit(random)
    if (!values) failed++
    else for (const key of determined) draws.get(key)?.push(values.get(key) ?? NaN)
  }
  const byKey = <T>(describe: (column: number[]) => T): Record<string, T> =>
    Object.fromEntries([...draws].map(([key, column]) => [key, describe(column)]))
  return {
    bootstrap: byKey((column) => spreadOf(Float64Array.from(column))),
    bootstrapInfo: {
      method,
      count,
      failed,
      records: records > 0 ? byKey((column) => column.slice(0, records).map(finiteOrNull)) : undefined
    },
    warnings: [...caveats(block.fits[0] ?? block.leadFit, method, failed, count), ...onLostRefits(block, draws)]
  }
}

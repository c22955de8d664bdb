import type { FitRequest } from '@shared/contract/request'
import type { FitResult, Warning } from '@shared/contract/result'
import { finiteOnly, finiteOrNull, mean, quantile, standardDeviation } from '@shared/numeric/arrays'
import { TotalCost } from '../costs/total-cost'
import { axesOf } from '../minimize/axes'
import { linearizeAt, LocalModel } from '../minimize/local-model'
import { Random } from '../random'
import { refit } from '../solve'
import type { BestFit } from './covariance'
import { derivedEstimate } from './derived'
import { resamplerFor } from './resample'

export type Progress = (task: string, share: number) => void
type Spread = NonNullable<FitResult['bootstrap']>[string]

export function spreadOf(draws: Float64Array): Spread {
  const sorted = finiteOnly(draws).sort()
  const [centre, std, low, middle, high] = [
    mean(sorted),
    standardDeviation(sorted),
    ...[0.025, 0.5, 0.975].map((q) => quantile(sorted, q))
  ].map((value) => (sorted.length > 1 ? finiteOrNull(value) : null))
  return { mean: centre, std, 'p2.5': low, p50: middle, 'p97.5': high }
}

function caveats({ cost: { problem } }: BestFit, method: string, failed: number, count: number): Warning[] {
  const messages: string[] = []
  if (
    method !== 'parametric' &&
    (problem.constraints.length > 0 || problem.sources.some(({ correlation }) => correlation !== 0))
  ) {
    messages.push(
      `The ${method} bootstrap sees only the scatter of the points, not correlated uncertainties or constraints, so its spread is too small. Use the parametric one.`
    )
  }
  if (failed > 0.05 * count) {
    messages.push(
      `${failed} of ${count} bootstrap refits found no single minimum and are left out, so the spread may be too small. Add limits, or use a simpler model.`
    )
  }
  return messages.map((message) => ({ code: 'approximate-errors', message }))
}

export function bootstrap(
  fit: BestFit,
  options: NonNullable<FitRequest['bootstrap']>,
  progress?: Progress
): Pick<FitResult, 'bootstrap' | 'bootstrapInfo' | 'warnings'> & { values: Map<string, Float64Array> } {
  const { method = 'data', count = 1000, groups, records = 0 } = options
  const { free, derived, seed } = fit.cost.problem
  const resample = resamplerFor(fit, method, groups)
  const random = new Random(seed)
  const names = [...free, ...derived.keys()]
  const draws = names.map(() => new Float64Array(count))
  const local = new LocalModel(free.length)
  let done = 0
  for (let n = 0; n < count; n++) {
    progress?.('bootstrap', n / count)
    const cost = new TotalCost(resample(random))
    const { p, outcome } = refit(cost, fit.p)
    // A resample with too few different points fits perfectly in many ways, and says nothing about the spread.
    if (
      outcome !== 'converged' ||
      linearizeAt(cost, p, local) === Infinity ||
      axesOf(local).unitSteps().length < fit.covariance.factor.length
    )
      continue
    const values = [...p, ...[...derived.values()].map((model) => model.evaluate(p, [])[0][0])]
    values.forEach((value, j) => (draws[j][done] = value))
    done++
  }
  const determined = [
    ...free.map((_, j) => fit.covariance.error(j)),
    ...[...derived.keys()].map((name) => derivedEstimate(fit, name).error ?? NaN)
  ]
  const kept = draws.map((column, j) => column.subarray(0, Number.isNaN(determined[j]) ? 0 : done))
  const byName = <T>(describe: (column: Float64Array) => T): Record<string, T> =>
    Object.fromEntries(names.map((name, j) => [name, describe(kept[j])]))
  return {
    values: new Map(names.map((name, j) => [name, kept[j]])),
    bootstrap: byName(spreadOf),
    bootstrapInfo: {
      method,
      count,
      failed: count - done,
      records: records > 0 ? byName((column) => Array.from(column.subarray(0, records), finiteOrNull)) : undefined
    },
    warnings: caveats(fit, method, count - done, count)
  }
}

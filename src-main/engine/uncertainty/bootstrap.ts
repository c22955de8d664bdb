import type { FitRequest } from '@shared/contract/request'
import type { FitResult, Warning } from '@shared/contract/result'
import { finiteOnly, finiteOrNull, mean, quantile, standardDeviation } from '@shared/numeric/arrays'
import { bootstrapDraws, type Helpers } from './bootstrap-draws'
import type { BestFit } from './covariance'
import type { Progress } from '../progress'
import { derivedEstimate } from './derived'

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

export function caveats({ cost: { problem } }: BestFit, method: string, failed: number, count: number): Warning[] {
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
  request: FitRequest,
  progress?: Progress,
  helpers?: Helpers
): Pick<FitResult, 'bootstrap' | 'bootstrapInfo' | 'warnings'> & { values: Map<string, Float64Array> } {
  const { method = 'data', count = 1000, records = 0 } = request.bootstrap ?? {}
  const { free, derived } = fit.cost.problem
  const names = [...free, ...derived.keys()]
  const { columns, converged } = bootstrapDraws(fit, request, count, (share) => progress?.('bootstrap', share), helpers)
  const determined = [
    ...free.map((_, j) => fit.covariance.error(j)),
    ...[...derived.keys()].map((name) => derivedEstimate(fit, name).error ?? NaN)
  ]
  const kept = columns.map((column, j) => column.subarray(0, Number.isNaN(determined[j]) ? 0 : converged))
  const byName = <T>(describe: (column: Float64Array) => T): Record<string, T> =>
    Object.fromEntries(names.map((name, j) => [name, describe(kept[j])]))
  return {
    values: new Map(names.map((name, j) => [name, kept[j]])),
    bootstrap: byName(spreadOf),
    bootstrapInfo: {
      method,
      count,
      failed: count - converged,
      records: records > 0 ? byName((column) => Array.from(column.subarray(0, records), finiteOrNull)) : undefined
    },
    warnings: caveats(fit, method, count - converged, count)
  }
}

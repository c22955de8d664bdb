import type { FitResult, Warning } from '@shared/contract/result'
import { finiteOrNull } from '@shared/numeric/arrays'
import { fTail } from '../diagnostics/distributions'
import type { FitOutcome } from '../outcome'
import { degreesOfFreedom } from '../problem/problem'

/** Two converged fits of one minimum differ by less than this share of Q. */
const SAME = 1e-6

/** The χ², or the SSE where there are no uncertainties. With weights by the model, it is the deviance. */
function misfitOf({ result: { statistics }, reached }: FitOutcome): number {
  const { chi2, sse, weightedSse } = statistics
  return (weightedSse === undefined ? (chi2 ?? sse) : reached?.value) ?? NaN
}

/** F = (ΔQ/Δndf)/(Q/ndf). A simpler fit that failed has no statistics, so its ndf comes from its problem. */
export function fTestOf(
  full: FitOutcome,
  simpler: FitOutcome
): { fTest: NonNullable<FitResult['fTest']>; warnings: Warning[] } {
  const q = misfitOf(full)
  const qSimpler = misfitOf(simpler)
  const { ndf, weightedSse } = full.result.statistics
  const ndfDenominator = ndf ?? 0
  const ndfNumerator = degreesOfFreedom(simpler.problem) - ndfDenominator
  const fault = Number.isNaN(qSimpler)
    ? 'the fit of the simpler model failed. Fit it alone to see why.'
    : qSimpler < (1 - SAME) * q
      ? 'the simpler model fits better, so it is no special case of this one. Compare their AIC instead.'
      : undefined
  const scatter = (weightedSse ?? q) / ndfDenominator
  const f = !fault && ndfDenominator > 0 ? Math.max(0, qSimpler - q) / ndfNumerator / scatter : NaN
  const pValue = fTail(f, ndfNumerator, ndfDenominator)
  return {
    fTest: { f: finiteOrNull(f), ndfNumerator, ndfDenominator, pValue: finiteOrNull(pValue) },
    warnings: fault ? [{ code: 'unused-input', message: `The F test has no result: ${fault}` }] : []
  }
}
